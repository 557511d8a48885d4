// What a result loses of its source because of its format.
import type { ImageGenWarning, Warn } from '../errors/errors.ts';
import { type OutputFormat, outputFormats } from '../image/formats.ts';
import type { Params } from '../params/table.ts';
import type { Source } from '../sources/probe.ts';

const HOLDING_RIGHTS: readonly OutputFormat[] = ['jpeg', 'png', 'webp', 'avif'];

export const keepsRights = (format: OutputFormat, recipe: Params, source: Source | undefined): boolean =>
  recipe.metadata === 'rights' && source !== undefined && HOLDING_RIGHTS.includes(format);

export function warnOfFormat(format: OutputFormat, recipe: Params, source: Source, warn: Warn): void {
  // Its own format is a still here, so this may happen without anyone having asked for one.
  if (source.format === 'png' && source.frames > 1 && !outputFormats[format].canBeAnimated) {
    const message = `${source.label} is an animated PNG. Only its first frame is used, unless Format is GIF or WebP.`;
    warn('first-frame-only', message);
  }
  if (recipe.metadata === 'rights' && format !== 'svg' && !HOLDING_RIGHTS.includes(format)) {
    warn('unused-parameter', `Metadata=rights is ignored for ${format}. Use jpeg, png, webp or avif.`);
  }
}

/** An SVG that stays one is drawn by the browser. */
export const isAboutDrawingSvg = ({ code }: ImageGenWarning): boolean =>
  code === 'svg-text' || code === 'svg-unsupported';
