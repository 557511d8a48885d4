import { existsSync } from 'node:fs';
import { ImageGenError, isListed, isOnSite, lineFinder, sizesFor } from '@imagegen/core';
import type { AssetUrl, Session } from '../session.ts';
import { boxOf } from './box.ts';
import { type Changes, changedTag, type Element, elementsOf, withTags } from './elements.ts';
import { fitted, markOf, optimizedImage } from './plain-image.ts';
import { PageScripts } from './scripts.ts';
import { type PageStyles, stylesOf } from './styles.ts';
import { soundSource, warnOfLeft } from './take.ts';
import type { Reason } from './tally.ts';

/** What a host knows of a page. */
export interface Page {
  file: string;
  page: string;
  isSource: boolean;
  assetUrl: AssetUrl;
  /** The file behind a path that the page names, whether or not it exists. Undefined for what is no file, such as a route. */
  fileAt(path: string): string | undefined | Promise<string | undefined>;
  /** Whether its scripts may yet import stylesheets. */
  isUnbundled?: boolean;
}

const RASTER = /\.(?:jpe?g|png|gif|webp|avif|bmp)$/i;
const OURS = /[._-][\da-f]{16}\.[a-z]+$|imagegen\.(?:as[hp]x|invalid)|[?&]imagegen\b/i;
/** Any other query may ask a CDN for another picture than the file. */
const VERSION_QUERY = /^(?:(?:v|ver|version|t|hash|dpl|origWidth|origHeight|origFormat)=[^&]*&?|[\w.-]+$)*$/;
/** More text than this fills a screen. */
const FIRST_SCREEN_CHARACTERS = 1000;
const LARGE = 200;

/** These files are fetched whatever their `<img>` says, so any other would come on top. */
function preloadedIn(elements: readonly Element[]): Set<string> {
  const links = elements.filter(
    ({ name, attributes }) =>
      name === 'link' &&
      /\bpreload\b/i.test(attributes.get('rel') ?? '') &&
      !attributes.has('imagesrcset') &&
      !attributes.has('media'),
  );
  return new Set(links.flatMap(({ attributes }) => attributes.get('href')?.trim() ?? []));
}

/** Takes the plain `<img>`s of one page. */
class PageOptimizer {
  readonly #html: string;
  readonly #page: Page;
  readonly #session: Session;
  readonly #elements: Element[];
  readonly #scripts: PageScripts;
  readonly #preloaded: Set<string>;
  readonly #lineAt: (offset: number) => number;
  #styles: PageStyles = { rules: [], isAllKnown: true };

  constructor(html: string, page: Page, session: Session) {
    this.#html = html;
    this.#page = page;
    this.#session = session;
    this.#elements = elementsOf(html);
    this.#lineAt = lineFinder(html);
    this.#scripts = new PageScripts(html, this.#elements);
    this.#preloaded = preloadedIn(this.#elements);
  }

  async run(): Promise<string> {
    this.#styles = await stylesOf(this.#elements, this.#page);
    const images = this.#elements.filter(({ name }) => name === 'img');
    // Up to the first large picture, all are likely to be on the first screen.
    const hero = images.find((each) => !this.#isSmall(each));
    const isEarly = ({ token, textBefore }: Element): boolean =>
      textBefore < FIRST_SCREEN_CHARACTERS && token.start <= (hero?.token.start ?? Infinity);
    const changes = await Promise.all(images.map((each) => this.#changesOf(each, isEarly(each))));
    return withTags(
      this.#html,
      new Map(changes.flat().map(([element, each]) => [element, changedTag(this.#html, element, each)])),
    );
  }

  #isSmall(element: Element): boolean {
    const { widest = LARGE } = boxOf(element, { ...this.#styles, isAllKnown: true }, { width: LARGE, height: LARGE });
    return widest < LARGE || /\.svg\b/.test(element.attributes.get('src') ?? '');
  }

  async #changesOf(element: Element, isEarly: boolean): Promise<[Element, Changes][]> {
    const { attributes, parent } = element;
    const [src, mark] = [attributes.get('src')?.trim() ?? '', attributes.get('data-imagegen')];
    const scripts = this.#scripts;
    const [isSwapped, isPreloaded] = [scripts.swaps(element), this.#preloaded.has(src)];
    const isScripted = scripts.renders(element) || scripts.watches(element);
    if (mark?.startsWith('astro:')) {
      const needsSrc = (isSwapped || isPreloaded) && parent?.name !== 'picture' && !scripts.renders(element);
      if (needsSrc) return [[element, { srcset: null, sizes: null, 'data-imagegen': 'taken' }]];
      return isScripted ? [] : this.#refitted(element);
    }
    if (
      !src ||
      src.startsWith('data:') ||
      OURS.test(src) ||
      attributes.has('data-imagegen-layout') ||
      /^(?:\d|taken)/.test(mark ?? '')
    )
      return [];

    const isResponsive = attributes.has('srcset') || parent?.name === 'picture';
    const outcome =
      (mark === 'off' && 'opted out') ||
      (isResponsive && 'already responsive') ||
      ((isScripted || isSwapped) && 'run by a script') ||
      (isPreloaded && 'preloaded') ||
      (await this.#take(element, src, isEarly));
    if (typeof outcome !== 'string') return [[element, outcome]];
    this.#session.tally?.leave(src, outcome);
    return [];
  }

  /** Astro's service knows nothing of the page, and has guessed at `sizes`. Its mark holds the size of `src`. */
  #refitted(image: Element): [Element, Changes][] {
    const { attributes, parent } = image;
    const [, width = 0, height = 0] = attributes.get('data-imagegen')?.split(':').map(Number) ?? [];
    const guess = sizesFor({ layout: 'constrained', width: Number(attributes.get('width')) });
    const box = boxOf(image, this.#styles, { width, height });
    const all = parent?.name === 'picture' ? this.#elements.filter((each) => each.parent === parent) : [image];
    return all.flatMap((each): [Element, Changes][] => {
      const srcset = each.attributes.get('srcset');
      if (!srcset) return [];
      const mark = each === image && { 'data-imagegen': markOf(box, { width, height }) };
      const isLazy = attributes.get('loading') === 'lazy';
      return [[each, { ...(each.attributes.get('sizes') === guess && fitted(srcset, box, isLazy)), ...mark }]];
    });
  }

  async #take(element: Element, src: string, isEarly: boolean): Promise<Changes | Reason> {
    const { file, page, isSource, assetUrl } = this.#page;
    const { engine, tally } = this.#session;
    const line = isSource ? this.#lineAt(element.token.start) : undefined;
    const outlet = this.#session.outlet({ file, page, line, written: src }, assetUrl);
    try {
      const found = await this.#find(src);
      if (typeof found === 'string') return found;
      const source = await soundSource(engine, found.image, outlet.page);
      if (source.format === 'svg' || source.format === 'tiff') return 'no raster file of the site';
      // Some browsers turn it and others do not, so no file of ours would look the same in all.
      if (source.isTurnedWebp) return 'not to be improved';
      const { attributes } = element;
      const isLazy = /^lazy$/i.test(
        attributes.get('loading') ?? (isEarly || attributes.get('fetchpriority') === 'high' ? '' : 'lazy'),
      );
      const plain = { element, ...found, source, box: boxOf(element, this.#styles, source), isLazy, outlet };
      const changes = await optimizedImage(plain, this.#session);
      if (changes) tally?.take(source.path);
      return changes ?? 'not to be improved';
    } catch (error) {
      warnOfLeft(error, outlet);
      return 'missing or unreadable';
    }
  }

  async #find(src: string): Promise<{ image: string } | Reason> {
    const { settings, sources, config } = this.#session.engine;
    const absolute = src.replace(/^\/\//, 'https://');
    const isAbsolute = /^[a-z][\w+.-]*:/i.test(absolute);
    if (isAbsolute && !URL.canParse(absolute)) return 'no raster file of the site';
    if (isAbsolute && !isOnSite(absolute, settings.site)) {
      return isListed(absolute, config().remoteDomains) ? { image: absolute } : 'on a host that is not listed';
    }
    const [, path = '', query = ''] = /^(?:https?:\/\/[^/]*)?([^?#]*)\??([^#]*)/i.exec(absolute) ?? [];
    // With a <base>, a relative path starts elsewhere.
    const isMoved =
      !path.startsWith('/') && this.#elements.some(({ name, attributes }) => name === 'base' && attributes.has('href'));
    const file = RASTER.test(path) && VERSION_QUERY.test(query) && !isMoved ? await this.#page.fileAt(path) : undefined;
    if (file === undefined) return 'no raster file of the site';
    if (!existsSync(file)) throw new ImageGenError('file-not-found', `File not found: ${src}`, { hint: '' });
    return { image: sources.imports.admit(file) };
  }
}

export const optimizePage = (html: string, page: Page, session: Session): Promise<string> =>
  new PageOptimizer(html, page, session).run();
