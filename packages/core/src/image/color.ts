/** Each channel from 0 to 255. */
export interface Color {
  r: number;
  g: number;
  b: number;
  a: number;
}

export const WHITE: Color = { r: 255, g: 255, b: 255, a: 255 };
export const BLACK: Color = { r: 0, g: 0, b: 0, a: 255 };
export const CLEAR: Color = { r: 0, g: 0, b: 0, a: 0 };

/** The opaque colour that `color` shows as on white paper. */
export function onWhite({ r, g, b, a }: Color): Color {
  const blend = (channel: number): number => Math.round((channel * a + 255 * (255 - a)) / 255);
  return { r: blend(r), g: blend(g), b: blend(b), a: 255 };
}
