import type { Plan } from './plan.ts';

export interface Candidate {
  plan: Plan;
  /** `480w` or `2x`. */
  descriptor: string;
  /** Added to the request's own pairs, these ask a live handler for this candidate. */
  selector: Record<string, string>;
}

/** All the files of one tag, `getImage()` or import. */
export interface ImageSet {
  /** Its warnings are those of the whole set. */
  src: Plan;
  /** The `srcset` of the `<img>`. Empty without Widths or Densities. */
  candidates: Candidate[];
  /** The `<source>`s of a `<picture>`, in order. Empty without Formats. */
  sources: { contentType: string; candidates: Candidate[] }[];
}

export function setOf(src: Plan): ImageSet {
  return { src, candidates: [], sources: [] };
}
