import type { Terms } from './weights.ts';

/** A Gaussian of σ 1.5, from its middle outwards. Beyond the picture's edge lies zero. */
const G0 = 0.264622;
const G1 = 0.212929;
const G2 = 0.109335;
const G3 = 0.036011;
const G4 = 0.009414;
const REACH = 4;
const TAPS = 2 * REACH + 1;

/** Keeps the structure of a flat area from being all noise. */
const STABILISER = 0.0009;

/** What is blurred for each pixel: both values, the sum of their squares, and the square of their difference. */
const MOMENTS = 4;

/** Compares one channel of two pictures at one scale. It takes a row at a time, and holds only those that a blur spans. */
export class PlaneErrors {
  /** The next row of the original and of the result, for the caller to fill. */
  readonly original: Float64Array;
  readonly result: Float64Array;
  readonly #width: number;
  /** The moments of the last rows, oldest first. */
  readonly #rows: Float64Array[];
  /** Their blur down the columns, with a margin of zeros. */
  readonly #columns: Float64Array;
  readonly #sums = new Float64Array(6);
  #taken = 0;

  constructor(width: number) {
    this.#width = width;
    this.original = new Float64Array(width);
    this.result = new Float64Array(width);
    this.#rows = Array.from({ length: TAPS }, () => new Float64Array(width * MOMENTS));
    this.#columns = new Float64Array((width + 2 * REACH) * MOMENTS);
  }

  takeRow(): void {
    const { original, result } = this;
    const row = this.#rows.shift() as Float64Array;
    for (let x = 0, at = 0; x < original.length; x++, at += MOMENTS) {
      const a = original[x] as number;
      const b = result[x] as number;
      row[at] = a;
      row[at + 1] = b;
      row[at + 2] = a * a + b * b;
      row[at + 3] = (a - b) * (a - b);
    }
    this.#rows.push(row);
    if (++this.#taken <= REACH) return;
    this.#blurDown();
    this.#addErrors();
  }

  finish(): Terms {
    const pixels = this.#width * this.#taken;
    this.original.fill(0);
    this.result.fill(0);
    for (let row = 0; row < REACH; row++) this.takeRow();
    const mean = (index: number): number => (this.#sums[index] as number) / pixels;
    return [mean(0), mean(1), mean(2), mean(3) ** 0.25, mean(4) ** 0.25, mean(5) ** 0.25];
  }

  #blurDown(): void {
    const rows = this.#rows;
    const u4 = rows[0] as Float64Array;
    const u3 = rows[1] as Float64Array;
    const u2 = rows[2] as Float64Array;
    const u1 = rows[3] as Float64Array;
    const middle = rows[4] as Float64Array;
    const d1 = rows[5] as Float64Array;
    const d2 = rows[6] as Float64Array;
    const d3 = rows[7] as Float64Array;
    const d4 = rows[8] as Float64Array;
    const columns = this.#columns;
    for (let at = 0; at < middle.length; at++) {
      columns[at + REACH * MOMENTS] =
        G0 * (middle[at] as number) +
        G1 * ((u1[at] as number) + (d1[at] as number)) +
        G2 * ((u2[at] as number) + (d2[at] as number)) +
        G3 * ((u3[at] as number) + (d3[at] as number)) +
        G4 * ((u4[at] as number) + (d4[at] as number));
    }
  }

  #addErrors(): void {
    const middle = this.#rows[REACH] as Float64Array;
    const columns = this.#columns;
    let unlike = 0;
    let added = 0;
    let lost = 0;
    let unlike4 = 0;
    let added4 = 0;
    let lost4 = 0;
    for (let at = 0; at < middle.length; at += MOMENTS) {
      const meanA = blurAcross(columns, at);
      const meanB = blurAcross(columns, at + 1);
      const shift = (meanA - meanB) * (meanA - meanB);
      const variances = blurAcross(columns, at + 2) - meanA * meanA - meanB * meanB + STABILISER;
      const structure = 1 - (blurAcross(columns, at + 3) - shift) / variances;
      const error = 1 - (1 - shift) * structure;
      unlike += error;
      unlike4 += error * error * (error * error);

      const edgeA = Math.abs((middle[at] as number) - meanA);
      const change = (Math.abs((middle[at + 1] as number) - meanB) - edgeA) / (1 + edgeA);
      // Without a branch, which would be guessed wrong half of the time.
      const gain = (Math.abs(change) + change) / 2;
      const loss = gain - change;
      added += gain;
      added4 += gain * gain * (gain * gain);
      lost += loss;
      lost4 += loss * loss * (loss * loss);
    }
    for (const [index, sum] of [unlike, added, lost, unlike4, added4, lost4].entries()) {
      this.#sums[index] = (this.#sums[index] as number) + sum;
    }
  }
}

/** `at` is where the span starts. */
function blurAcross(values: Float64Array, at: number): number {
  return (
    G0 * (values[at + 16] as number) +
    G1 * ((values[at + 12] as number) + (values[at + 20] as number)) +
    G2 * ((values[at + 8] as number) + (values[at + 24] as number)) +
    G3 * ((values[at + 4] as number) + (values[at + 28] as number)) +
    G4 * ((values[at] as number) + (values[at + 32] as number))
  );
}
