import { sizesFor } from '@imagegen/core';
import type { Element } from './elements.ts';
import { type Declaration, declarationsFor } from './rules.ts';
import type { PageStyles } from './styles.ts';

export interface Size {
  width: number;
  height: number;
}

/** What a page tells of the room that a picture gets. Lengths are in CSS pixels. */
export interface Box {
  /** A value of `sizes`, without `auto`. */
  sizes: string;
  /** Whether CSS can stand in for the picture's own size. Otherwise `sizes` has to keep that, and cannot be `auto`. */
  isContained: boolean;
  /** Whether the box's width says how large the picture is drawn, which is all that `auto` measures. */
  isMeasurable: boolean;
  /** Whether it stays within the window. */
  isBounded: boolean;
  /** The widest that it is drawn, if that is known. */
  widest: number | undefined;
  /** The narrowest that it is drawn, as it has to fill a height. */
  narrowest: number;
  /** How many times wider than its box it is drawn, as it has to cover a taller shape. */
  overhang: number;
}

const UNITS: Record<string, number> = { px: 1, rem: 16, '': 1 };
const SHARE = /^[\d.]+(?:%|vw)$/;

function pixelsIn(value = ''): number | undefined {
  const [, steps] = /^calc\(var\(--spacing\) ?\* ?([\d.]+)\)$/.exec(value) ?? [];
  const [, amount, unit = ''] = /^([\d.]+)([a-z]*)$/.exec(value.trim()) ?? [];
  return (steps ? Number(steps) * 4 : Number(amount) * (UNITS[unit] ?? Number.NaN)) || undefined;
}

function ratioIn(value: string): number {
  const [across = 0, down = 1] = value.replace('var(--aspect-video)', '16/9').split('/').map(Number);
  return across / down || Infinity;
}

/** Whether a flex container may press on it, and which way. */
function pressureOn({ parent }: Element, styles: PageStyles): 'across' | 'down' | undefined {
  if (!parent) return undefined;
  const declarations = declarationsFor(parent, styles.rules);
  const displays = declarations.filter(({ property }) => property === 'display').map(({ value }) => value);
  const directions = declarations.filter(({ property }) => property === 'flex-direction');
  const hasHeight = declarations.some(({ property, value }) => property === 'height' && pixelsIn(value));
  const isColumn =
    directions.some(({ isSure }) => isSure) && directions.every(({ value }) => value.startsWith('column'));
  // Where a framework's stylesheet cannot be read, its class still tells.
  const isFlex =
    displays.some((value) => value !== 'contents') ||
    /(?:^|[\s:-])flex(?:\s|$)/.test(parent.attributes.get('class') ?? '');
  // Through a parent that has no box, the next one presses.
  if (!isFlex) return displays.length > 0 ? pressureOn(parent, styles) : undefined;
  return isColumn ? (hasHeight ? 'down' : undefined) : 'across';
}

/** The values that the rules and attributes may give each property. */
class Values {
  readonly #declarations: Declaration[];
  readonly #attributes: Element['attributes'];

  constructor(element: Element, { rules }: PageStyles) {
    this.#declarations = declarationsFor(element, rules);
    this.#attributes = element.attributes;
  }

  said(property: string, onlySure = false): string[] {
    return this.#declarations
      .filter((each) => each.property === property && (each.isSure || !onlySure))
      .map(({ value }) => value);
  }

  of(side: keyof Size): string[] {
    const all = this.said(side);
    // A reset gives every picture `auto`, which any other rule is there to replace.
    if (this.said(side, true).some((value) => value !== 'auto')) return all.filter((value) => value !== 'auto');
    return this.said(side, true).length > 0 ? all : [...all, this.#attributes.get(side) || 'auto'];
  }

  /** Whether a rule may take the place of those by which we give a picture its own size. */
  get undoesContainment(): boolean {
    return this.#declarations.some(({ property, value }) =>
      property === 'aspect-ratio' ? /^(?:auto|initial|unset|revert)$/.test(value) : property.startsWith('contain'),
    );
  }

  get mayGrow(): boolean {
    return ['min-width', 'flex', 'flex-grow', 'flex-basis'].some((each) =>
      this.said(each).some((value) => !/^(?:0(?:px)?|none|auto)$/.test(value)),
    );
  }
}

/** A picture that is drawn at its own size, whatever its box. */
const unscaled = ({ width }: Size): Box => ({
  sizes: `${width}px`,
  isContained: false,
  isMeasurable: false,
  isBounded: false,
  widest: undefined,
  narrowest: 0,
  overhang: 1,
});

export function boxOf(element: Element, styles: PageStyles, own: Size): Box {
  const values = new Values(element, styles);
  const [widths, heights, fits] = [values.of('width'), values.of('height'), values.said('object-fit')];
  // `all` undoes the attributes, and our rules too.
  if (fits.includes('none') || values.said('all').length > 0) return unscaled(own);
  const ratio = own.width / own.height;
  const widthAt = (lengths: (number | undefined)[]): number => {
    const height = Math.max(0, ...lengths.map((each) => each ?? 0));
    return height && Math.max(1, Math.round(ratio * height));
  };
  const byHeight = widthAt(heights.map(pixelsIn));
  const lengths = widths.map((each) =>
    each !== 'auto' ? pixelsIn(each) : heights.every(pixelsIn) ? byHeight : own.width,
  );
  const longest = Math.round(Math.max(0, ...lengths.map((each) => each ?? 0)));
  const isFluid = !styles.isAllKnown || values.mayGrow || lengths.includes(undefined);
  const isBounded = longest === 0 || values.said('max-width', true).some((value) => SHARE.test(value));

  // An attribute's height holds only if no rule at all may free it.
  const holdsHeight = values.said('height').length > 0 ? heights.every((each) => each !== 'auto') : styles.isAllKnown;
  const fillsHeight = holdsHeight && !fits.some((fit) => /contain|scale-down/.test(fit));
  const mayNarrow = isBounded || isFluid || values.said('max-width').some((value) => value !== 'none');
  const narrowest = fillsHeight && (mayNarrow || byHeight > longest) ? byHeight : 0;
  const byWindow = fillsHeight ? widthAt(heights.map((each) => Number(/^([\d.]+)[sld]?vh$/.exec(each)?.[1] ?? 0))) : 0;

  // Flexbox shrinks a contained picture below its own size, and no ratio is left where CSS asks for the picture's own.
  const pressure = pressureOn(element, styles);
  const mayShrink = values.said('min-width', true).length > 0;
  const isPressed = pressure === 'down' || (pressure === 'across' && !mayShrink);
  // `scale-down` goes by the size that `sizes` gives the file, which containment does not hide.
  const isContained = !isPressed && !values.undoesContainment && !fits.includes('scale-down');
  const needed = Math.max(longest, narrowest);
  const limit = isFluid ? own.width : isContained ? needed : Math.min(needed, own.width);
  const within = sizesFor({ layout: isBounded && narrowest === 0 ? 'constrained' : 'fixed', width: limit }) ?? '';
  const terms = [
    isFluid && '100vw',
    !(isBounded && isFluid) && `${longest}px`,
    narrowest && `${narrowest}px`,
    byWindow && `${byWindow}vh`,
  ];
  // A length of its own keeps a larger file from pressing back.
  const isFree = isContained || (pressure === 'across' && values.mayGrow && widths.every(pixelsIn));
  const isSimple = !isFree || (byWindow === 0 && (!isFluid || (isBounded && narrowest === 0)));
  const overhang =
    fits.includes('cover') && isContained ? ratio / Math.min(...values.said('aspect-ratio').map(ratioIn)) : 1;
  return {
    sizes: isSimple ? within : `max(${terms.filter(Boolean).join(', ')})`,
    isContained,
    isMeasurable: isContained && byWindow === 0 && (isFluid || narrowest === 0),
    isBounded,
    widest: isFluid || byWindow > 0 ? undefined : needed,
    narrowest,
    overhang: Math.max(1, overhang),
  };
}
