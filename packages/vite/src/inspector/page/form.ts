import type { Field } from '@imagegen/core/explain/shown';
import type { Composition, Site } from '../protocol.ts';
import { type Input, inputFor, optionsOf, PICTURE_LIST } from './controls.ts';
import { h, queryOf } from './dom.ts';

const GROUPS_OPEN_AT_FIRST = 2;

interface Entry extends Input {
  name: string;
  row: HTMLElement;
}

function entryOf(field: Field): Entry {
  const { name, label, expects, control } = field;
  const id = `field-${name}`;
  const input = inputFor(field, { id, 'aria-describedby': `${id}-hint` });
  const hint = `Use ${expects}.`;
  const row = h(
    'div',
    { class: `field ${control.kind}`, title: hint },
    h('label', { id: `${id}-label`, for: id }, label),
    input.element,
    h('span', { id: `${id}-hint`, hidden: true }, hint),
  );
  return { ...input, name, row };
}

/** A field for each parameter that the server lists. */
export class ParameterForm {
  readonly element = h('form', { class: 'card', 'aria-label': 'Parameters' });
  readonly #pictures = h('datalist', { id: PICTURE_LIST });
  #groups: { details: HTMLDetailsElement; count: HTMLElement; entries: Entry[] }[] = [];
  #layout = '';

  /** The fields are made anew only when they have changed, so that an edit elsewhere does not take the focus. */
  build({ form, pictures }: Site): void {
    this.#pictures.replaceChildren(...optionsOf(pictures.map(({ name }) => name)));
    if (JSON.stringify(form) === this.#layout) return;
    this.#layout = JSON.stringify(form);
    this.#groups = form.map(({ title, fields }, index) => {
      const entries = fields.map(entryOf);
      const count = h('span', { class: 'count' });
      const open = this.#groups[index]?.details.open ?? index < GROUPS_OPEN_AT_FIRST;
      const grid = h('div', { class: 'fields' }, ...entries.map(({ row }) => row));
      return { details: h('details', { open }, h('summary', {}, title, count), grid), count, entries };
    });
    this.element.replaceChildren(...this.#groups.map(({ details }) => details), this.#pictures);
  }

  query(): string {
    return queryOf(this.#groups.flatMap(({ entries }) => entries.map(({ name, read }) => [name, read()] as const)));
  }

  fill(given: Composition['given']): void {
    for (const { details, entries } of this.#groups) {
      for (const { name, write } of entries) write(given[name] ?? '');
      if (entries.some(({ name }) => name in given)) details.open = true;
    }
  }

  annotate({ given, implied, ignored }: Composition): void {
    for (const { count, entries } of this.#groups) {
      count.textContent = String(entries.filter(({ name }) => name in given).length || '');
      for (const { name, row, imply } of entries) {
        imply(implied[name] ?? '');
        row.classList.toggle('given', name in given);
        row.classList.toggle('ignored', ignored.includes(name));
      }
    }
  }
}
