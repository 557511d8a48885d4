import type { ColorTag } from '../codecs/color/tags.ts';
import { hasText, linksToFile } from '../codecs/svg/text.ts';
import type { ImageGenWarning } from '../errors/errors.ts';

/** Something in a file that a result cannot be faithful to. The words follow the file's name in a warning. */
export interface Caveat {
  code: ImageGenWarning['code'];
  words: string;
}

export const UNENDED_GIF: Caveat = {
  code: 'unended-gif',
  words: 'has no end marker, so its last frames may be missing. Copy or export it again.',
};

export const ANIMATED_AVIF: Caveat = {
  code: 'first-frame-only',
  words: 'is an animated AVIF. Only its first frame is used. Save it as GIF or WebP.',
};

const approximated = (words: string): Caveat => ({
  code: 'color-approximated',
  words: `${words} To decide its look yourself, export it in sRGB.`,
});

export const FLOAT_SAMPLES = approximated('has floating-point samples, and any outside 0 to 1 are cut off.');

export function colorCaveats(tag: ColorTag | undefined): Caveat[] {
  if (tag?.isGuessed) return [approximated('names a colour space that is not known, and is taken for sRGB.')];
  return tag?.curve.hdr ? [approximated('is HDR, and its highlights are dimmed to fit an ordinary screen.')] : [];
}

export function svgCaveats(svg: Buffer, losses: readonly string[]): Caveat[] {
  const caveats: Caveat[] = [];
  if (linksToFile(svg)) {
    caveats.push({
      code: 'svg-link',
      words: 'links to another file, which is left out. Embed that file as a data: URL.',
    });
  } else if (hasText(svg)) {
    caveats.push({
      code: 'svg-text',
      words: "has text, which is drawn with this machine's fonts. Convert it to outlines.",
    });
  }
  if (losses.length > 0) {
    const advice = 'Export it as plain SVG or as a PNG, or publish it as it is with Format=svg.';
    caveats.push({
      code: 'svg-unsupported',
      words: `will not look as it does in a browser, as it has ${losses.join(', ')}. ${advice}`,
    });
  }
  return caveats;
}
