import type { Format } from '../formats.ts';

/** How a result is to be encoded: the part of a drawing that this folder reads. */
export interface Encoding {
  format: Format;
  /** A number for the encoder, or a score to search for. Undefined in a format that has no use for a number. */
  quality: number | 'auto' | `auto-${number}` | 'lossless' | undefined;
  /** A result that cannot be made this light is an error. */
  maxBytes?: number | undefined;
  /** Whether the result should weigh no more than its source. */
  isHeldToSource?: true | undefined;
}

/** What a search settled on. */
export interface Choice {
  /** `source` is the source's own data, without its metadata. */
  method: 'lossy' | 'palette' | 'near-lossless' | 'lossless' | 'source';
  /** The encoder's number, from 1 to 100, where the method has one. */
  quality?: number | undefined;
  /** SSIMULACRA 2, against the pixels before encoding. */
  score: number;
}

/** What is kept with a result's bytes. */
export interface Findings {
  /** Undefined when the first encode was all that it took. */
  choice?: Choice | undefined;
  /** It was held to its source's weight, and could not get there and still look right. */
  isHeavier?: true | undefined;
}

export interface Encoded extends Findings {
  data: Buffer;
}
