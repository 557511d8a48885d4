import { describeBytes } from '@imagegen/core/explain/amounts';
import { describeChoice } from '@imagegen/core/explain/choice';
import type { ServedImage } from '../protocol.ts';
import { describePreview, describeSaving, emptyState, h, noticesOf, pictureOf } from './dom.ts';
import { ask, latestOnly } from './server.ts';
import { hashOf, type View } from './view.ts';

const COLUMNS = ['Picture', 'Request', 'Size', 'Bytes', 'Saved', 'Time'];

const readable = (query: string): string => [...new URLSearchParams(query)].map((pair) => pair.join('=')).join(' & ');

const figure = (text: string, note?: string): HTMLElement =>
  h('td', { class: 'figure' }, text, note !== undefined && h('small', {}, note));

function figuresOf({ made }: ServedImage): HTMLElement[] {
  if (!made) return [h('td', { colspan: 4 })];
  const { bytes, source, milliseconds, wasCached, choice } = made;
  return [
    figure(describePreview(made)),
    figure(bytes === undefined ? '–' : describeBytes(bytes), choice && describeChoice(choice)),
    source && bytes !== undefined
      ? figure(bytes < source.bytes ? describeBytes(source.bytes - bytes) : '–', describeSaving(bytes, source.bytes))
      : figure('–'),
    figure(`${Math.round(milliseconds)} ms`, wasCached ? 'cached' : 'rendered'),
  ];
}

function rowOf(image: ServedImage): HTMLElement {
  const { query, made, notices } = image;
  const link = h('a', { href: hashOf('compose', query) }, readable(query) || '(no query)');
  return h(
    'tr',
    {},
    h('td', {}, h('div', { class: 'thumb' }, made && pictureOf(made, ''))),
    h('th', { scope: 'row' }, link, ...noticesOf(notices)),
    ...figuresOf(image),
  );
}

function summaryOf(images: readonly ServedImage[]): string {
  const made = images.flatMap((image) => image.made ?? []);
  const sum = (numbers: Iterable<number>): string => describeBytes([...numbers].reduce((a, b) => a + b, 0));
  const sources = new Map(made.flatMap(({ source }) => (source ? [[source.digest, source.bytes] as const] : [])));
  const troubled = images.filter(({ notices }) => notices.length > 0).length;
  const sizes = `${sum(made.map(({ bytes }) => bytes ?? 0))} from ${sum(sources.values())} of sources`;
  return `${made.length} ${made.length === 1 ? 'image' : 'images'}, ${sizes}.${troubled ? ` ${troubled} with problems.` : ''}`;
}

/** The images that the site's pages have asked for, the latest first. */
export function servedView(): View {
  const summary = h('p', { role: 'status' });
  const search = h('input', { type: 'search', placeholder: 'Filter', 'aria-label': 'Filter the requests' });
  const onlyProblems = h('input', { type: 'checkbox' });
  const bar = h('div', { class: 'bar' }, summary, h('label', {}, onlyProblems, 'Problems only'), search);
  const body = h('tbody');
  const head = h('thead', {}, h('tr', {}, ...COLUMNS.map((title) => h('th', { scope: 'col' }, title))));
  const table = h('div', { class: 'card scrolls' }, h('table', { class: 'served' }, head, body));
  const nothing = emptyState('No images yet', 'Open a page of your site. Its images show here as they are served.');
  let images: ServedImage[] | undefined;
  // A row that has not changed is kept, so that its picture does not flash.
  let rows = new Map<string, HTMLElement>();

  function draw(): void {
    const wanted = search.value.trim().toLowerCase();
    const shown = (images ?? []).filter(
      ({ query, notices }) =>
        readable(query).toLowerCase().includes(wanted) && (notices.length > 0 || !onlyProblems.checked),
    );
    rows = new Map(shown.map((image) => [JSON.stringify(image), rows.get(JSON.stringify(image)) ?? rowOf(image)]));
    const focused = document.activeElement;
    const noMatch = h('tr', {}, h('td', { colspan: COLUMNS.length, class: 'quiet' }, 'No request matches.'));
    body.replaceChildren(...(rows.size > 0 ? rows.values() : [noMatch]));
    if (focused instanceof HTMLElement && body.contains(focused)) focused.focus({ preventScroll: true });
    summary.textContent = summaryOf(images ?? []);
    bar.hidden = !images?.length;
    table.hidden = bar.hidden;
    nothing.hidden = images?.length !== 0;
  }

  const run = latestOnly((message) => summary.replaceChildren(message));
  bar.addEventListener('input', draw);
  draw();
  return {
    title: 'Served',
    element: h('section', { 'aria-label': 'Served images' }, bar, table, nothing),
    show: () =>
      run(async (signal) => {
        images = await ask('served', '', signal);
        draw();
      }),
  };
}
