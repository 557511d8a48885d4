import type { Reader } from './readers.ts';

/** A row of the parameter table. */
export interface Parameter<Key> {
  reader: Reader<unknown, unknown>;
  alias?: string;
  /** Marks a change to the picture's pixels alone, which reaches its step as `drawing.filters`. */
  filter?: {
    /** The value that changes nothing. */
    off: string | number;
    /** A length in pixels scales with a responsive candidate. */
    isLength?: boolean;
  };
  /** Where it may be written, if not in both. */
  only?: 'request' | 'class';
  /** A class that locks one of these locks this parameter too, as it would be a way round the lock. */
  lockedWith?: readonly Key[];
}

export type ValueOf<Row> = Row extends { reader: Reader<infer Value, unknown> } ? Value : never;
export type InputOf<Row> = Row extends { reader: Reader<unknown, infer Input> } ? Input : never;
export type AliasOf<Row> = Row extends { alias: infer Alias extends string } ? Alias : never;
