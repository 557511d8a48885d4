// SSIMULACRA 2.1, after the method that Jon Sneyers published: https://github.com/cloudinary/ssimulacra2
import { halve, isOpaque, type Raster, readRow, toXyb } from './color.ts';
import { PlaneErrors } from './plane.ts';
import { SCALES, scoreOfError, type Terms, WEIGHTS } from './weights.ts';

export interface Pair {
  original: Raster;
  result: Raster;
}

const CHANNELS = [0, 1, 2];

/** What is transparent is judged on a dark page and on a light one. */
const PAGES = [0.1, 0.9];

/** One size of both pictures. It passes every two rows on to the next smaller size. */
class Scale {
  /** The next row of each in linear light, for the caller to fill. */
  original: Float64Array;
  result: Float64Array;
  #originalAbove: Float64Array;
  #resultAbove: Float64Array;
  #hasRowAbove = false;
  readonly #planes: (PlaneErrors | undefined)[];
  readonly #smaller: Scale | undefined;

  constructor(width: number, [wanted = [], ...smaller]: boolean[][]) {
    const row = (): Float64Array => new Float64Array(width * 3);
    [this.original, this.result, this.#originalAbove, this.#resultAbove] = [row(), row(), row(), row()];
    this.#planes = wanted.map((isWanted) => (isWanted ? new PlaneErrors(width) : undefined));
    this.#smaller = smaller.length > 0 ? new Scale(Math.ceil(width / 2), smaller) : undefined;
  }

  takeRow(): void {
    const [x, y, b] = this.#planes;
    toXyb(this.original, x?.original, y?.original, b?.original);
    toXyb(this.result, x?.result, y?.result, b?.result);
    for (const plane of this.#planes) plane?.takeRow();
    if (this.#hasRowAbove) this.#passOn(this.original, this.result);
    [this.original, this.#originalAbove] = [this.#originalAbove, this.original];
    [this.result, this.#resultAbove] = [this.#resultAbove, this.result];
    this.#hasRowAbove = !this.#hasRowAbove;
  }

  /** The errors by scale and channel. */
  finish(): (Terms | undefined)[][] {
    if (this.#hasRowAbove) this.#passOn(this.#originalAbove, this.#resultAbove);
    return [this.#planes.map((plane) => plane?.finish()), ...(this.#smaller?.finish() ?? [])];
  }

  #passOn(original: Float64Array, result: Float64Array): void {
    if (!this.#smaller) return;
    halve(this.#originalAbove, original, this.#smaller.original);
    halve(this.#resultAbove, result, this.#smaller.result);
    this.#smaller.takeRow();
  }
}

/** The authors' program stops once a side is under 8 pixels. */
function scalesOf({ width, height }: Raster): number {
  let scales = 1;
  while (scales < SCALES && Math.ceil(Math.min(width, height) / 2 ** (scales - 1)) >= 8) scales++;
  return scales;
}

const weightsAt = (scale: number, channel: number, scales: number): Terms | undefined =>
  scale < scales ? WEIGHTS[channel * scales + scale] : undefined;

function weigh(errors: (Terms | undefined)[][], scales: number): number {
  const products = errors.flatMap((planes, scale) =>
    planes.flatMap((terms, channel) =>
      (weightsAt(scale, channel, scales) ?? []).map((weight, index) => weight * Math.abs(terms?.[index] ?? 0)),
    ),
  );
  return scoreOfError(products.reduce((sum, product) => sum + product, 0));
}

/** It yields after each row, so that a caller can make way for other work. Its memory grows with the width alone. */
export function* scoring({ original, result }: Pair): Generator<void, number> {
  // With fewer scales, the authors' program moves its weights up, and can miss much. A small picture must pass both ways.
  const readings = [SCALES, scalesOf(original)];
  const wanted = Array.from({ length: SCALES }, (_, scale) =>
    CHANNELS.map((channel) => readings.some((scales) => weightsAt(scale, channel, scales))),
  );
  let lowest = 100;
  for (const page of isOpaque(original) && isOpaque(result) ? [0] : PAGES) {
    const full = new Scale(original.width, wanted);
    for (let y = 0; y < original.height; y++) {
      readRow(original, y, page, full.original);
      readRow(result, y, page, full.result);
      full.takeRow();
      yield;
    }
    const errors = full.finish();
    lowest = Math.min(lowest, ...readings.map((scales) => weigh(errors, scales)));
  }
  return lowest;
}

/** 70 is high quality, 90 looks lossless, and 100 is the same pixels. */
export function scoreNow(pair: Pair): number {
  const rows = scoring(pair);
  let step = rows.next();
  while (!step.done) step = rows.next();
  return step.value;
}
