import type { Color } from '../image/color.ts';
import { cutTo, type Rect } from '../image/geometry.ts';
import type { Pixels } from '../image/sharp.ts';
import type { Drawing } from '../plan/drawing.ts';
import type { Lettering } from '../text/lettering.ts';
import { areaOf } from '../text/raster/area.ts';
import { blend } from '../text/raster/paint.ts';
import { shadeFor } from './contrast.ts';
import { coverageAt, type RoundedRect } from './corners.ts';

/** As shares of the height of what is shaded. */
const FADE = 0.4;
/** Nearer to an edge than this, a shade holds to that edge: a strip of light beyond it would look like a fault. */
const NEAR_EDGE = 0.25;

/** From 1 behind the text to 0, with no step at either end. */
function strengthAt(y: number, text: Rect, ground: Rect): number {
  const [top, bottom] = [text.top - 1, text.top + text.height];
  const [distance, gap] = y < top ? [top - y, top - ground.top] : [y - bottom, ground.top + ground.height - 1 - bottom];
  if (distance <= 0 || gap < ground.height * NEAR_EDGE) return 1;
  const near = Math.max(0, 1 - distance / Math.min(gap, ground.height * FADE));
  return near * near * (3 - 2 * near);
}

/** The same as `blend` on each pixel of an opaque row, and several times as fast. */
function tintRow({ data, channels }: Pixels, first: number, count: number, color: Color, strength: number): void {
  // In 65,536ths, as whole numbers are faster.
  const share = Math.round((color.a * strength * 65_536) / 255);
  const kept = 65_536 - share;
  const [r, g, b] = [color.r * share + 32_768, color.g * share + 32_768, color.b * share + 32_768];
  for (let at = first * channels, end = at + count * channels; at < end; at += channels) {
    data[at] = ((data[at] ?? 0) * kept + r) >> 16;
    data[at + 1] = ((data[at + 1] ?? 0) * kept + g) >> 16;
    data[at + 2] = ((data[at + 2] ?? 0) * kept + b) >> 16;
  }
}

interface Setting {
  /** What the text lies on. Default: all the pixels. */
  ground?: RoundedRect | undefined;
  opacity?: number;
}

/** Draws the shade of a text, if it has one: a band across its ground, which fades out above and below it. */
export function paintShade(pixels: Pixels, lettering: Lettering, { format }: Drawing, setting: Setting = {}): void {
  const { shade } = lettering;
  if (!shade) return;
  const { ground = { left: 0, top: 0, width: pixels.width, height: pixels.height, radius: 0 }, opacity = 1 } = setting;
  const isLossy = format !== 'png' && format !== 'tiff' && format !== 'bmp';
  const color = 'color' in shade ? shade.color : shadeFor(pixels, lettering, shade.paper, isLossy);
  const [text, area] = [areaOf(lettering, pixels), cutTo(ground, pixels)];
  if (!color || !text || !area) return;
  for (let y = area.top; y < area.top + area.height; y++) {
    const strength = strengthAt(y, text, area) * opacity;
    if (strength === 0) continue;
    if (
      pixels.channels === 3 &&
      coverageAt(ground, area.left, y) * coverageAt(ground, area.left + area.width - 1, y) === 1
    ) {
      tintRow(pixels, y * pixels.width + area.left, area.width, color, strength);
      continue;
    }
    for (let x = area.left; x < area.left + area.width; x++) {
      blend(pixels, y * pixels.width + x, color, 255 * strength * coverageAt(ground, x, y));
    }
  }
}
