// It imports nothing, as the inspector's page shares it.

export interface Row {
  name: string;
  value: string;
  note: string;
}

/** A part of an explanation, in words for people. */
export interface Section {
  title: string;
  rows: Row[];
}
