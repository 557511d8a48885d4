// What the parameter Layout means on a page: the widths of a `srcset`, its `sizes`, and the CSS.
import type { Params } from '../params/table.ts';

export type PageLayout = NonNullable<Params['layout']>;

/**
 * For elements with `data-imagegen-layout`. A layer and `:where()` let any rule of the site win. `sizes="auto"` hides
 * a picture's own size from CSS, so without the last rule `width: auto` would make every picture 300 px wide.
 */
export const LAYOUT_CSS = [
  '@layer imagegen{',
  ':where([data-imagegen-layout]){height:auto}',
  ':where([data-imagegen-layout=constrained]){max-width:100%}',
  ':where([data-imagegen-layout=full-width]){width:100%}',
  ':where([data-imagegen-layout][sizes^=auto]){contain-intrinsic-size:attr(width px) attr(height px)}',
  '}',
].join('');

/** Common screens, in device pixels. A phone's column with margins needs 750. */
const SCREENS = [320, 440, 600, 750, 828, 1080, 1440, 1920, 2560];
/** No screen needs a file that is enlarged for its density beyond this. */
const WIDEST = 3840;
/** Below this width, another file saves next to nothing. */
const SMALL = 256;
const MAX_STEP = 1.5;
/** Two files that are nearer in width than this are not both worth making. */
const MIN_STEP = 1.1;

/** They are the same for every picture, so that two uses of one share their files. */
const below = (width: number): number[] =>
  width <= SMALL ? [] : [200, ...SCREENS].filter((screen) => screen * MIN_STEP <= width);

/** In even steps, up to and with `top`. */
function above(width: number, top: number, maxStep: number): number[] {
  if (top < width * MIN_STEP) return [];
  const count = top <= SMALL ? 1 : Math.ceil(Math.log(top / width) / Math.log(maxStep));
  return Array.from({ length: count }, (_, index) => Math.round(width * (top / width) ** ((index + 1) / count)));
}

interface Shown {
  layout: PageLayout;
  /** The most that the picture is shown at, in CSS pixels. It means nothing to `full-width`. */
  width: number;
}

/** The widths of a `srcset`, from the smallest. `sourceWidth` is the widest that the source has pixels for. */
export function widthsFor({ layout, width, sourceWidth }: Shown & { sourceWidth: number }): number[] {
  if (layout === 'none') return [];
  if (layout === 'full-width') {
    const top = Math.min(sourceWidth, Math.max(...SCREENS));
    return [...below(top).slice(1), top];
  }
  const own = Math.min(width, sourceWidth);
  const top = Math.min(2 * width, sourceWidth, WIDEST);
  return layout === 'fixed' ? [own, ...above(own, top, 2)] : [...below(own), own, ...above(own, top, MAX_STEP)];
}

/** The value of `sizes`. `auto` lets a browser measure the box, which it can do only for a picture that loads lazily. */
export function sizesFor({ layout, width, isLazy = false }: Shown & { isLazy?: boolean }): string | undefined {
  if (layout === 'none') return undefined;
  const sizes = {
    constrained: `(min-width: ${width}px) ${width}px, 100vw`,
    'full-width': '100vw',
    fixed: `${width}px`,
  };
  return isLazy ? `auto, ${sizes[layout]}` : sizes[layout];
}
