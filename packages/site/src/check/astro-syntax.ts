// Finds the elements and the code of an Astro component. Astro's own compiler differs with each version, and is slow to load.
import type { Span } from '../scan/reference.ts';
import type { Snippet } from '../scan/script.ts';
import type { TemplateAttribute } from '../scan/template.ts';

interface AstroElement extends Span {
  name: string;
  attributes: TemplateAttribute[];
  /** Of a `<script>` or a `<style>`. */
  content?: Span;
}

const FRONT_MATTER = /\s*(?:<!--.*?-->\s*)*---(.*?)(?:^|\s)---(?=\s|$)/dmsy;
const COMMENT = /<!--.*?(?:-->|$)/sy;
const START_TAG = /<(?:[a-z][^\s/>]*|(?=>))/iy;
const END_TAG = /<\/[^>]*>/y;
const ATTRIBUTE_NAME = /[^\s=>/{]+/y;
const VOID_ELEMENT = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

const SCRIPT_COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//y;
const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/sy;
const REGEX = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//y;
/** After these, a `<` starts markup and a `/` a regular expression. After all others they are operators. */
const BEFORE_VALUE = /^(?:[(,?:&|=>{[;!]|return)$/;

export class AstroSyntax {
  readonly elements: AstroElement[] = [];
  /** The front matter, and the expressions that stand between elements. */
  readonly code: Snippet[] = [];
  /** Markup within an expression, which no script parser would take. */
  readonly nested: Span[] = [];
  readonly #source: string;
  #at = 0;

  constructor(source: string) {
    this.#source = source;
    const [start, end] = this.#take(FRONT_MATTER)?.indices?.[1] ?? [0, 0];
    this.code.push({ start, end });
    while (this.#at < source.length) this.#markup();
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#source);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  /** Reads one piece of markup, and gives by how much that deepens the nesting of elements. */
  #markup(): number {
    if (this.#take(COMMENT)) return 0;
    if (this.#take(END_TAG)) return -1;
    const opening = this.#take(START_TAG);
    if (opening) return this.#element(opening[0].slice(1), opening.index);
    if (this.#take(/\{/y)) this.code.push(this.#expression());
    else this.#take(/.[^<{]*/sy);
    return 0;
  }

  #element(name: string, start: number): number {
    const attributes: TemplateAttribute[] = [];
    let close = this.#take(/\s*(\/?)>|\s*$/y);
    for (; !close; close = this.#take(/\s*(\/?)>|\s*$/y)) attributes.push(this.#attribute());
    const element: AstroElement = { name, start, end: this.#at, attributes };
    this.elements.push(element);
    if (close[1] || VOID_ELEMENT.test(name)) return 0;
    if (name === 'script' || name === 'style' || attributes.some((each) => each.name === 'is:raw')) {
      const end = this.#source.indexOf(`</${name}`, this.#at);
      this.#at = end === -1 ? this.#source.length : end;
      element.content = { start: element.end, end: this.#at };
    }
    return 1;
  }

  #attribute(): TemplateAttribute {
    this.#take(/\s*/y);
    const start = this.#at;
    if (this.#take(/\{/y)) {
      // `{width}` is short for `width={width}`.
      const part = this.#expression();
      const code = this.#source.slice(part.start, part.end).trim();
      return { start, end: this.#at, name: code.startsWith('...') ? '...' : code, parts: [part] };
    }
    const name = (this.#take(ATTRIBUTE_NAME) ?? this.#take(/./sy))?.[0] ?? '';
    const parts = this.#take(/\s*=\s*/y) ? [this.#value()] : [];
    return { start, end: this.#at, name, parts };
  }

  #value(): Snippet {
    const start = this.#at;
    if (this.#take(/\{/y)) return this.#expression();
    if (this.#take(/"[^"]*"|'[^']*'/y)) return { start: start + 1, end: this.#at - 1 };
    if (this.#template()) return { start, end: this.#at, isExpression: true };
    this.#take(/(?:[^\s>/]|\/(?!>))*/y);
    return { start, end: this.#at };
  }

  #template(): boolean {
    if (!this.#take(/`/y)) return false;
    while (this.#take(/(?:\\.|[^`\\$]|\$(?!\{))*(`|\$\{|$)/sy)?.[1] === '${') this.#expression();
    return true;
  }

  /** Reads from after an opening brace to after the one that closes it. */
  #expression(): Snippet {
    const start = this.#at;
    let previous = '{';
    while (this.#at < this.#source.length) {
      if (this.#take(/\s+/y) || this.#take(SCRIPT_COMMENT)) continue;
      if (this.#take(/\}/y)) return { start, end: this.#at - 1, isExpression: true };
      const isValue = BEFORE_VALUE.test(previous) && (this.#nestedMarkup() || this.#take(REGEX));
      previous = isValue || this.#take(STRING) || this.#template() ? '' : (this.#take(/[\w$]+|./sy)?.[0] ?? '');
      if (previous !== '{') continue;
      this.#expression();
      previous = '';
    }
    return { start, end: this.#at, isExpression: true };
  }

  /** Astro lets several elements stand side by side where JSX wants one. */
  #nestedMarkup(): boolean {
    const start = this.#at;
    while (this.#take(/\s*(?=<(?:[a-z>]|!--))/iy)) {
      let depth = this.#markup();
      while (depth > 0 && this.#at < this.#source.length) depth += this.#markup();
    }
    if (this.#at > start) this.nested.push({ start, end: this.#at });
    return this.#at > start;
  }
}
