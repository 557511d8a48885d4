import type { Field } from '@imagegen/core/explain/shown';
import { h } from './dom.ts';

/** The elements that ask for one parameter. Edits reach the form as `input` events. */
export interface Input {
  element: HTMLElement;
  read(): string;
  write(value: string): void;
  /** Shows what applies while nothing is given. */
  imply(value: string): void;
}

type Common = { id: string; 'aria-describedby': string };

export const PICTURE_LIST = 'pictures';

export const optionsOf = (choices: readonly string[]): HTMLOptionElement[] =>
  choices.map((value) => h('option', { value }, value));

function typed(input: HTMLInputElement | HTMLTextAreaElement, element: HTMLElement = input): Input {
  Object.assign(input, { autocomplete: 'off', spellcheck: false });
  return {
    element,
    read: () => input.value,
    write: (value) => Object.assign(input, { value }),
    imply: (placeholder) => Object.assign(input, { placeholder }),
  };
}

function suggesting(choices: readonly string[], common: Common): Input {
  const list = h('datalist', { id: `${common.id}-choices` }, ...optionsOf(choices));
  const input = h('input', { ...common, list: choices.length > 0 && list.id });
  return typed(input, h('div', { class: 'joined' }, input, list));
}

function oneOf(choices: readonly string[], common: Common): Input {
  const none = h('option', { value: '' });
  const select = h('select', common, none, ...optionsOf(choices));
  return {
    element: select,
    read: () => select.value,
    write(value) {
      select.value = choices.find((choice) => choice.toLowerCase() === value.toLowerCase()) ?? '';
    },
    imply: (value) => none.replaceChildren(value && `(${value})`),
  };
}

function anyOf(choices: readonly string[], { id }: Common): Input {
  const boxes = choices.map((value) => h('input', { type: 'checkbox', value }));
  const labels = boxes.map((box) => h('label', {}, box, box.value));
  return {
    element: h('div', { class: 'boxes', role: 'group', 'aria-labelledby': `${id}-label` }, ...labels),
    read: () => boxes.flatMap(({ checked, value }) => (checked ? value : [])).join(','),
    write(value) {
      for (const box of boxes) box.checked = value.split(',').includes(box.value);
    },
    imply(value) {
      for (const box of boxes) box.indeterminate = !box.checked && value.toLowerCase().includes(box.value);
    },
  };
}

/** `#rrggbb`, as far as the browser knows the colour. */
function hexOf(color: string): string {
  const context = document.createElement('canvas').getContext('2d');
  if (context) context.fillStyle = color.replace(/^#?([\da-f]{6}|[\da-f]{3})(?:[\da-f]{2})?$/i, '#$1');
  return /^#[\da-f]{6}$/.exec(String(context?.fillStyle))?.[0] ?? '#000000';
}

function colored({ label }: Field, common: Common): Input {
  const input = h('input', common);
  const swatch = h('input', { type: 'color', 'aria-label': `Pick ${label}` });
  swatch.addEventListener('input', () => Object.assign(input, { value: swatch.value.slice(1) }));
  const plain = typed(input, h('div', { class: 'joined' }, input, swatch));
  return {
    ...plain,
    imply(value) {
      plain.imply(value);
      swatch.value = hexOf(input.value || value);
      swatch.classList.toggle('unset', !input.value && !value);
    },
  };
}

export function inputFor(field: Field, common: Common): Input {
  const { control } = field;
  switch (control.kind) {
    case 'text':
      return suggesting(control.choices ?? [], common);
    case 'one-of':
      return oneOf(control.choices, common);
    case 'any-of':
      return anyOf(control.choices, common);
    case 'number':
      return typed(h('input', { ...common, type: 'number', step: 'any', min: control.min, max: control.max }));
    case 'color':
      return colored(field, common);
    case 'file':
      return typed(h('input', { ...common, list: PICTURE_LIST }));
    case 'prose':
      return typed(h('textarea', { ...common, rows: 2 }));
  }
}
