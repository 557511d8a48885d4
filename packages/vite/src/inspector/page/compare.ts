import type { Preview } from '../protocol.ts';
import { h } from './dom.ts';

const ZOOMS = [1, 2, 4, 8];

export interface Comparison {
  element: HTMLElement;
  /** Without both pictures, it is hidden. */
  show(original?: Preview, result?: Preview): void;
}

/** The result beside the same pixels before they were compressed. The two scroll together. */
export function createComparison(): Comparison {
  const panes = ['Original', 'Result'].map((title) => {
    const image = h('img', { class: 'compared', alt: `${title}, to compare`, draggable: 'false' });
    const pane = h('div', { class: 'pane', tabindex: 0, role: 'group', 'aria-label': title }, image);
    return { image, pane, element: h('div', {}, h('small', {}, title), pane) };
  });
  const choices = ZOOMS.map((zoom) => h('input', { type: 'radio', name: 'zoom', value: zoom, checked: zoom === 1 }));
  const labels = choices.map((choice) => h('label', {}, choice, `${choice.value}:1`));
  const zooms = h('div', { class: 'switch', role: 'radiogroup', 'aria-label': 'Zoom' }, ...labels);
  const element = h(
    'details',
    { class: 'card comparison', hidden: true },
    h('summary', {}, 'Compare with the original'),
    zooms,
    h('div', { class: 'panes' }, ...panes.map((each) => each.element)),
  );
  let pictures: Preview[] = [];

  /** The original costs a render, and so waits until someone looks. What was in the middle stays there. */
  function draw(): void {
    if (!element.open) return;
    const zoom = Number(choices.find(({ checked }) => checked)?.value);
    const [first] = panes.map(({ pane }) => pane);
    if (!first) return;
    const x = (first.scrollLeft + first.clientWidth / 2) / first.scrollWidth;
    const y = (first.scrollTop + first.clientHeight / 2) / first.scrollHeight;
    for (const [index, { image, pane }] of panes.entries()) {
      const picture = pictures[index];
      if (!picture) continue;
      if (image.getAttribute('src') !== picture.url) image.src = picture.url;
      Object.assign(image, { width: picture.width * zoom, height: picture.height * zoom });
      pane.scrollTo(x * pane.scrollWidth - pane.clientWidth / 2, y * pane.scrollHeight - pane.clientHeight / 2);
    }
  }

  for (const { pane } of panes) {
    pane.addEventListener('scroll', () => {
      for (const { pane: other } of panes) {
        const isElsewhere = other.scrollLeft !== pane.scrollLeft || other.scrollTop !== pane.scrollTop;
        if (isElsewhere) other.scrollTo(pane.scrollLeft, pane.scrollTop);
      }
    });
    pane.addEventListener('pointermove', ({ buttons, pointerType, movementX, movementY }) => {
      if (buttons === 1 && pointerType === 'mouse') pane.scrollBy(-movementX, -movementY);
    });
  }
  element.addEventListener('toggle', draw);
  zooms.addEventListener('input', draw);
  return {
    element,
    show(original, result) {
      pictures = original && result ? [original, result] : [];
      element.hidden = pictures.length === 0;
      draw();
    },
  };
}
