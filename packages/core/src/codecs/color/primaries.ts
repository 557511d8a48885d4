type Vector = [number, number, number];

/** Row by row. */
export type Matrix = [Vector, Vector, Vector];

const [D65, ILLUMINANT_C] = [
  [0.3127, 0.329],
  [0.31, 0.316],
];
const P3 = [0.68, 0.32, 0.265, 0.69, 0.15, 0.06];
const NTSC = [0.63, 0.34, 0.31, 0.595, 0.155, 0.07, ...D65];

/** The x and y of red, green, blue and white. */
export const SRGB_PRIMARIES = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, ...D65];

/** By the codes of ITU-T H.273. */
export const primaries = new Map<number, readonly number[]>([
  [1, SRGB_PRIMARIES],
  [4, [0.67, 0.33, 0.21, 0.71, 0.14, 0.08, ...ILLUMINANT_C]],
  [5, [0.64, 0.33, 0.29, 0.6, 0.15, 0.06, ...D65]],
  [6, NTSC],
  [7, NTSC],
  [8, [0.681, 0.319, 0.243, 0.692, 0.145, 0.049, ...ILLUMINANT_C]],
  [9, [0.708, 0.292, 0.17, 0.797, 0.131, 0.046, ...D65]],
  [10, [1, 0, 0, 1, 0, 0, 1 / 3, 1 / 3]],
  [11, [...P3, 0.314, 0.351]],
  [12, [...P3, ...D65]],
  [22, [0.63, 0.34, 0.295, 0.605, 0.155, 0.077, ...D65]],
]);

/** From XYZ to the responses of the eye, in which one white is adapted to another. */
const BRADFORD: Matrix = [
  [0.8951, 0.2664, -0.1614],
  [-0.7502, 1.7135, 0.0367],
  [0.0389, -0.0685, 1.0296],
];

const three = <Item>(make: (index: 0 | 1 | 2) => Item): [Item, Item, Item] => [make(0), make(1), make(2)];
const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = ([a, b, c]: Vector, [d, e, f]: Vector): Vector => [b * f - c * e, c * d - a * f, a * e - b * d];
const columnsOf = (matrix: Matrix): Matrix => three((column) => three((row) => matrix[row][column]));
const apply = (matrix: Matrix, vector: Vector): Vector => three((row) => dot(matrix[row], vector));
const times = (a: Matrix, b: Matrix): Matrix => three((row) => apply(columnsOf(b), a[row]));

function inverseOf([a, b, c]: Matrix): Matrix {
  const columns: Matrix = [cross(b, c), cross(c, a), cross(a, b)];
  return three((row) => three((column) => columns[column][row] / dot(a, columns[0])));
}

/** From RGB to the eye's responses, each of which is 1 for white. */
function toResponses(points: readonly number[]): Matrix {
  const xyzOf = (index: number): Vector => {
    const [x = 0, y = 0] = points.slice(2 * index);
    return [x, y, 1 - x - y];
  };
  const responses = times(BRADFORD, columnsOf(three(xyzOf)));
  const white = apply(BRADFORD, xyzOf(3));
  const strengths = apply(inverseOf(responses), white);
  return three((row) => three((column) => (responses[row][column] * strengths[column]) / white[row]));
}

/** Undefined for sRGB's own primaries, and for points that span no colours. */
export function toSrgbFrom(points: readonly number[]): Matrix | undefined {
  if (points.every((value, index) => Math.abs(value - (SRGB_PRIMARIES[index] ?? 0)) < 0.001)) return undefined;
  const matrix = times(inverseOf(toResponses(SRGB_PRIMARIES)), toResponses(points));
  return matrix.flat().every(Number.isFinite) ? matrix : undefined;
}
