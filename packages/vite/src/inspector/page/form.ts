import type { Field, FieldGroup } from '@imagegen/core/explain/shown';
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

interface Group {
  details: HTMLDetailsElement;
  count: HTMLElement;
  entries: Entry[];
}

function groupOf({ title, fields }: FieldGroup, open: boolean): Group {
  const entries = fields.map(entryOf);
  const count = h('span', { class: 'count' });
  const grid = h('div', { class: 'fields' }, ...entries.map(({ row }) => row));
  return { details: h('details', { open }, h('summary', {}, title, count), grid), count, entries };
}

/** A field for each parameter that the server lists, and for each field of the class. */
export class ParameterForm {
  readonly element = h('form', { class: 'card', 'aria-label': 'Parameters' });
  readonly #pictures = h('datalist', { id: PICTURE_LIST });
  #ofParameters: Group[] = [];
  #ofClass: Group | undefined;
  #layout = '';
  #classLayout = '[]';

  get #groups(): Group[] {
    return this.#ofClass ? [...this.#ofParameters, this.#ofClass] : this.#ofParameters;
  }

  /** The fields are made anew only when they have changed, so that an edit elsewhere does not take the focus. */
  build({ form, pictures }: Site): void {
    this.#pictures.replaceChildren(...optionsOf(pictures.map(({ name }) => name)));
    if (JSON.stringify(form) === this.#layout) return;
    this.#layout = JSON.stringify(form);
    this.#ofParameters = form.map((group, index) =>
      groupOf(group, this.#ofParameters[index]?.details.open ?? index < GROUPS_OPEN_AT_FIRST),
    );
    this.element.replaceChildren(...this.#ofParameters.map(({ details }) => details), this.#pictures);
    if (this.#ofClass) this.#ofParameters[0]?.details.after(this.#ofClass.details);
  }

  /** They stand below the choice of the class. Returns whether they have changed. */
  showClassFields({ classFields: fields, given }: Composition): boolean {
    if (JSON.stringify(fields) === this.#classLayout) return false;
    this.#classLayout = JSON.stringify(fields);
    this.#ofClass?.details.remove();
    this.#ofClass = fields.length > 0 ? groupOf({ title: 'Fields', fields }, true) : undefined;
    for (const { name, write } of this.#ofClass?.entries ?? []) write(given[name] ?? '');
    if (this.#ofClass) this.#ofParameters[0]?.details.after(this.#ofClass.details);
    return true;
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
