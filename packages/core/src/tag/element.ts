import type { Engine } from '../engine.ts';
import { warningList } from '../errors.ts';
import { type DescribedImage, describeImage, type Outlet } from './image.ts';
import { type Props, readProps } from './props.ts';

export type Attributes = Record<string, string | number | undefined>;

/** The attributes that we write. Where a tag gives `alt`, `sizes`, `loading` and the like, its own win. */
export interface ImageElement {
  img: Attributes;
  /** With any, the `<img>` stands in a `<picture>`. */
  sources: Attributes[];
  /** A placeholder, as a value of the CSS `background`. */
  background: string | undefined;
}

function elementOf({ image, alt, background }: DescribedImage, priority = false): ImageElement {
  const { src, srcset, width, height, sources = [] } = image;
  // Without `sizes`, a browser takes the picture to be as wide as the window.
  const sizes = srcset?.endsWith('w') ? `(min-width: ${width}px) ${width}px, 100vw` : undefined;
  const loading = priority ? { loading: 'eager', fetchpriority: 'high' } : { loading: 'lazy' };
  return {
    // `loading` comes first, as some browsers start to fetch when a script sets `src`.
    img: { ...loading, decoding: 'async', sizes, srcset, src, width, height, alt },
    sources: sources.map((source) => ({ ...source, sizes })),
    background,
  };
}

export async function describeTag(engine: Engine, props: Props, outlet: Outlet, isHtml = false): Promise<ImageElement> {
  const { warnings, warn } = warningList();
  const query = readProps(props, warn, isHtml);
  for (const warning of warnings) outlet.warn(warning);
  return elementOf(await describeImage(engine, query, outlet), query.priority);
}
