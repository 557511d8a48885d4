// What is shown to people. It needs nothing of Node, as the inspector's page shares it.
import type { Control } from '../params/control.ts';

export interface Row {
  name: string;
  value: string;
  note: string;
}

/** A part of an explanation, in words. */
export interface Section {
  title: string;
  rows: Row[];
}

export interface Field {
  /** As a query spells it. */
  name: string;
  /** As the config spells it. */
  label: string;
  /** Ends the sentence "Use …". */
  expects: string;
  control: Control;
}

export interface FieldGroup {
  title: string;
  fields: Field[];
}

/** One request, written in each of three ways. */
export interface Snippets {
  url: string;
  tag: string;
  class: string;
}
