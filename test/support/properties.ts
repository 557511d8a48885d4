import fc from 'fast-check';
import { test } from 'vitest';
import { ImageGenError } from '../../packages/core/src/public.ts';

/** `PROPERTY_SEED=7 PROPERTY_SCALE=20` tries other cases, and twenty times as many. */
const seed = Number(process.env.PROPERTY_SEED ?? 1);
const scale = Number(process.env.PROPERTY_SCALE ?? 1);

/** A test that `check` holds for `runs` drawn values. A failure shows the smallest that it could find. */
export function property(name, runs, arbitraries, check) {
  const run = () =>
    fc.assert(
      fc.asyncProperty(...arbitraries, async (...values) => void (await check(...values))),
      { seed, numRuns: Math.ceil(runs * scale), includeErrorInReport: true },
    );
  test(name, run, 60_000 * scale);
}

/** Texts put together from these pieces and stray characters, which get further into a reader than noise does. */
export function soupOf(pieces, maxLength = 24) {
  const stray = fc.string({ unit: 'binary', maxLength: 2 });
  const piece = fc.oneof({ arbitrary: fc.constantFrom(...pieces), weight: 8 }, stray);
  return fc.array(piece, { maxLength, size: 'max' }).map((parts) => parts.join(''));
}

/** The result, or undefined for a refusal with one of these codes. Any other error is passed on. */
export function unlessRefused(promise, codes = /./) {
  return promise.catch((error) => {
    if (!(error instanceof ImageGenError && codes.test(error.code) && error.hint)) throw error;
  });
}

/** As `unlessRefused`, but a refusal does not count as a run. */
export async function accepted(promise, codes) {
  const result = await unlessRefused(promise, codes);
  fc.pre(result !== undefined);
  return result;
}

/** Some bytes replaced, and perhaps the end lost. */
export const damagedCopies = (originals) =>
  fc
    .tuple(
      originals,
      fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.nat(8))), { maxLength: 4 }),
      fc.option(fc.nat(), { freq: 2 }),
    )
    .map(([original, edits, cut]) => {
      const bytes = Buffer.from(original);
      for (const [at, value] of edits) bytes[at % bytes.length] = value;
      return cut === null ? bytes : bytes.subarray(0, cut % bytes.length);
    });
