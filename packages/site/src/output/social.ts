import type { Build } from '../build/build.ts';
import type { Output } from './output.ts';

const SOCIAL_IMAGE = /<meta\b(?=[^>]*\b(?:property|name)=["']?(?:og|twitter):image)[^>]*>/gi;

/** Not every reader of `og:image` takes WebP, so a page must not get one without having asked for it. */
export function warnOfSocialImages(html: string, page: string, build: Build, { pathOf }: Output): void {
  const { modern, optimize } = build.engine.settings;
  if (!modern && !optimize) return;
  for (const { image } of build.images.namedIn(html.match(SOCIAL_IMAGE)?.join('') ?? '', pathOf)) {
    const { plan, origin } = image;
    if (plan.format !== 'webp' || plan.defaulted.format?.option !== 'modern') continue;
    const message =
      'This picture is an og:image, and is WebP by default, which not every reader takes. Give it the format jpeg or png.';
    build.outlet({ ...origin, page: origin.file ? origin.page : page }, String).warn({ code: 'social-webp', message });
  }
}
