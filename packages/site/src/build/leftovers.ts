import { parseHandlerUrl } from '@imagegen/core';

const WRITTEN_QUERY = /imagegen\.as[hp]x\?((?:[^\s"'`<>\\$]|\$(?!\{))*)/gi;

const queryOf = (url: string): string => (parseHandlerUrl(url)?.query ?? url).replaceAll('&amp;', '&');

/** The ImageGen URLs that a build leaves in its output knowingly. */
export class Leftovers {
  readonly #reported = new Set<string>();
  /** As far as each is written out. */
  readonly #inCode = new Set<string>();

  addReported(url: string): void {
    this.#reported.add(queryOf(url));
  }

  /** Takes rewritten code. Once that is compiled and minified, its prose and its computed URLs can pass for references. */
  addCode(code: string): void {
    for (const [, query = ''] of code.matchAll(WRITTEN_QUERY)) this.#inCode.add(queryOf(query));
  }

  isReported(url: string): boolean {
    return this.#reported.has(queryOf(url));
  }

  isInCode(url: string): boolean {
    return this.#inCode.has(queryOf(url));
  }

  /** Whether a minifier may have put it together from a URL that code computes. */
  startsInCode(url: string): boolean {
    const query = queryOf(url);
    return [...this.#inCode].some((start) => query.startsWith(start));
  }
}
