// The constants of SSIMULACRA 2.1, by Jon Sneyers of Cloudinary: https://github.com/cloudinary/ssimulacra2

/** The mean of three kinds of error, and then their 4-norms: unlike structure, edges that were added, edges that were lost. */
export type Terms = readonly [number, number, number, number, number, number];

export const SCALES = 6;

/** Six scales of X, then of Y, then of B. A weight below 0.003 is left out, and with it half of the planes. */
export const WEIGHTS: readonly (Terms | undefined)[] = [
  undefined,
  [0, 0, 0, 1.10417, 0, 0],
  [0, 0, 0, 1.84225, 11.44117, 0],
  [0, 0, 0, 1.87876, 10.94907, 0],
  [0, 0.96779, 0, 0, 0.99818, 0],
  undefined,

  [0, 0, 0, 7.46689, 0, 17.44583],
  [0, 0, 0, 6.68368, 0, 1.02789],
  [225.20515, 0, 0, 19.21324, 0, 0],
  [176.39318, 0, 0, 24.43301, 0.28521, 0],
  [0, 0, 0, 34.77906, 44.83563, 0],
  undefined,

  undefined,
  undefined,
  undefined,
  [0, 0, 0, 8.82698, 23.19243, 0],
  [95.10805, 0.9864, 0.98344, 0, 171.26673, 0.98079],
  undefined,
];

/** From the weighted sum of the errors to a score, of which 100 is the best. */
export function scoreOfError(sum: number): number {
  const error = sum * 0.9562382616834844;
  const curved = 2.326765642916932 * error - 0.020884521182843837 * error ** 2 + 6.248496625763138e-5 * error ** 3;
  return curved > 0 ? 100 - 10 * curved ** 0.6276336467831387 : 100;
}
