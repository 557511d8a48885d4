import type { Site, Status } from '../protocol.ts';
import { classesView } from './classes.ts';
import { composeView } from './compose.ts';
import { h, noticesOf } from './dom.ts';
import { servedView } from './served.ts';
import { ask } from './server.ts';
import { readHash, type View, type ViewName } from './view.ts';

const POLL_MS = 1000;

const views: Record<ViewName, View> = { served: servedView(), classes: classesView(), compose: composeView() };
const tabs = Object.entries(views).map(([name, view]) => ({
  name,
  view,
  link: h('a', { href: `#${name}` }, view.title),
}));
const banner = h('div', { class: 'banner', role: 'alert' });
let site: Site | undefined;
let seen: Status | undefined;

const currentView = (): View => tabs.find(({ name }) => name === readHash().name)?.view ?? views.served;

function show(): void {
  const current = currentView();
  for (const { view, link } of tabs) {
    const hadFocus = view.element.contains(document.activeElement);
    view.element.hidden = view !== current;
    link.ariaCurrent = view === current ? 'page' : null;
    // Focus must not be left on a link that has just been hidden.
    if (hadFocus && view !== current) tabs.find((tab) => tab.view === current)?.link.focus();
  }
  document.title = `${current.title} · ImageGen inspector`;
  if (site) current.show(site, readHash().query);
}

async function catchUp(): Promise<void> {
  const status = await ask('status');
  const isEdited = status.edition !== seen?.edition;
  if (isEdited) {
    site = await ask('site');
    banner.replaceChildren(...noticesOf(site.notices));
  }
  if (isEdited || (status.revision !== seen?.revision && currentView() === views.served)) show();
  seen = status;
}

async function poll(): Promise<void> {
  try {
    if (!document.hidden || !site) await catchUp();
  } catch {
    const text = 'The dev server does not answer. This page goes on when it is back.';
    if (seen || !banner.hasChildNodes()) banner.replaceChildren(...noticesOf([{ severity: 'error', text }]));
    seen = undefined;
  }
  setTimeout(poll, POLL_MS);
}

document.body.append(
  h(
    'header',
    {},
    h('h1', {}, 'ImageGen ', h('span', {}, 'inspector')),
    h('nav', { 'aria-label': 'Views' }, ...tabs.map(({ link }) => link)),
  ),
  h('main', {}, banner, ...tabs.map(({ view }) => view.element)),
);
addEventListener('hashchange', show);
show();
void poll();
