import type { Site } from '../protocol.ts';
import { h } from './dom.ts';

/** Each thumbnail costs a render. */
const MAX_SHOWN = 40;

interface Picker {
  element: HTMLElement;
  show(pictures: Site['pictures'], chosen: string): void;
}

/** A strip of thumbnails. They are radio buttons, so the arrow keys move through them. */
export function createPicker(onChoice: (name: string) => void): Picker {
  const placeholder = 'Search, or type a path and press Enter';
  const search = h('input', { type: 'search', placeholder, 'aria-label': 'Find a photo' });
  const count = h('p', { class: 'quiet' });
  const strip = h('div', { class: 'strip', role: 'radiogroup', 'aria-label': 'Photo' });
  let pictures: Site['pictures'] = [];
  let chosen = '';

  const matches = (): Site['pictures'] =>
    pictures.filter(({ name }) => name.toLowerCase().includes(search.value.trim().toLowerCase()));

  function choose(name: string): void {
    chosen = name;
    onChoice(name);
  }

  function draw(): void {
    const found = matches();
    const options = found.slice(0, MAX_SHOWN).map(({ name, thumbnail }) => {
      const radio = h('input', { type: 'radio', name: 'photo', checked: name === chosen, 'aria-label': name });
      radio.addEventListener('change', () => choose(name));
      const image = h('img', { loading: 'lazy', src: thumbnail, alt: '' });
      return h(
        'label',
        { title: name },
        radio,
        h('span', { class: 'thumb' }, image),
        h('small', {}, name.split('/').at(-1)),
      );
    });
    strip.replaceChildren(...options);
    count.textContent = `${options.length < pictures.length ? `${options.length} of ` : ''}${pictures.length} found`;
  }

  search.addEventListener('input', draw);
  search.addEventListener('keydown', ({ key }) => {
    if (key !== 'Enter' || search.value.trim() === '') return;
    choose(matches()[0]?.name ?? search.value.trim());
    draw();
  });
  return {
    element: h('div', { class: 'card picker' }, h('div', { class: 'bar' }, h('h2', {}, 'Photo'), count, search), strip),
    show(all, name) {
      if (all === pictures && name === chosen) return;
      [pictures, chosen] = [all, name];
      draw();
    },
  };
}
