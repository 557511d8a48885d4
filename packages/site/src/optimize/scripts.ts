// What a page's own scripts do to its pictures. A script that sets `src` would be overruled by a `srcset`.
import { ancestorsOf, type Element } from './elements.ts';
import { mayMatch } from './rules.ts';

/** The marks of frameworks that compare the whole page with what they would render. */
const HYDRATED_PAGE =
  /id="?(?:__next|__nuxt|___gatsby|vike_pageContext|__docusaurus)\b|__sveltekit_|__(?:reactRouter|remix)Context|__VP_HASH_MAP__|self\.__next_f|\s(?:q:container|ng-server-context|data-reactroot|data-server-rendered)\b/;
const SETS_SOURCE = /\.src\s*=(?!=)|\(\s*["'`]src["'`]\s*,/;
/** Not `querySelectorAll`, by which a lightbox finds the pictures that it only reads. */
const LOOKUP = /(getElementById|querySelector|\$|jQuery)\(\s*(["'`])(.+?)\2/g;

/** The selectors by which this code may find the picture whose `src` it sets. */
function selectorsIn(code: string): string[] {
  const lookups = SETS_SOURCE.test(code) ? [...code.matchAll(LOOKUP)] : [];
  return lookups
    .map(([, call, , name = '']) => (call === 'getElementById' ? `#${name}` : name))
    .filter((selector) => /^[\w-]*[#.[]/.test(selector));
}

export class PageScripts {
  readonly #isHydrated: boolean;
  readonly #selectors: string[];

  constructor(html: string, elements: readonly Element[]) {
    const code = elements.map(
      ({ token, name, content }) => html.slice(token.start, token.end) + (name === 'script' ? content : ''),
    );
    this.#isHydrated = HYDRATED_PAGE.test(code.join(''));
    this.#selectors = elements
      .flatMap(({ name, attributes, content }) => [
        name === 'script' ? content : '',
        ...[...attributes].flatMap(([key, value]) => (key.startsWith('on') ? value : [])),
      ])
      .flatMap(selectorsIn);
  }

  /** Whether a script renders it, or copies it. */
  renders(element: Element): boolean {
    return (
      this.#isHydrated || ancestorsOf(element).some(({ name }) => /^(?:astro-island|is-land|template)$/.test(name))
    );
  }

  /** Whether there is a sign that a script gives it another `src`. */
  swaps(element: Element): boolean {
    return (
      [...element.attributes].some(([name, value]) => name.startsWith('on') && SETS_SOURCE.test(value)) ||
      this.#selectors.some((selector) => mayMatch(selector, element))
    );
  }

  /** Whether it has a handler, or the attributes of a lazy loader. */
  watches({ attributes }: Element): boolean {
    return [...attributes.keys()].some((name) => /^on(?!load$)|.src(?:set)?$|^data-original$/.test(name));
  }
}
