import { attributeScanner, isProse } from './attribute.ts';
import { Decoded, htmlEscapes } from './decoded.ts';
import { type Dialect, HOLE, type Reference, type Span, TAG_NAME, type TagAttribute } from './reference.ts';
import { type Snippet, scanSnippets, withoutOwnTags } from './script.ts';
import { expressionValue } from './syntax.ts';
import { scanValue } from './value.ts';

/** An attribute as the parser of any template language reports it. */
export interface TemplateAttribute extends Span {
  name: string;
  /** Text and expressions, in order. An attribute without a value has none. */
  parts: (Span & { isExpression?: boolean })[];
}

/** Gathers what a template language's parser finds, and makes references of it. */
export class Template {
  readonly #source: string;
  readonly #dialect: Dialect;
  readonly #references: Reference[] = [];
  readonly #snippets: Snippet[] = [];

  constructor(source: string, dialect: Dialect) {
    this.#source = source;
    this.#dialect = dialect;
  }

  add(references: readonly Reference[]): void {
    for (const reference of references) this.#references.push(reference);
  }

  addCode(snippet: Snippet): void {
    this.#snippets.push(snippet);
  }

  addElement(name: string, span: Span, attributes: readonly TemplateAttribute[]): void {
    for (const attribute of attributes) this.#addAttribute(attribute);
    if (name !== TAG_NAME) return;
    const nameEnd = span.start + name.length + 1;
    this.#references.push({
      kind: 'tag',
      dialect: this.#dialect,
      start: span.start,
      end: nameEnd,
      attributes: attributes.map((attribute) => this.#tagAttribute(attribute)),
      tail: { start: attributes.at(-1)?.end ?? nameEnd, end: span.end },
    });
  }

  references(): Reference[] {
    const { references, bindsTag } = scanSnippets(this.#source, this.#snippets, scanValue);
    return withoutOwnTags({ references: [...this.#references, ...references], bindsTag });
  }

  #decode(parts: TemplateAttribute['parts']): Decoded {
    const decoded = new Decoded(this.#source, htmlEscapes);
    for (const part of parts) {
      if (part.isExpression) decoded.stand(HOLE, part);
      else decoded.read(part);
    }
    return decoded;
  }

  #addAttribute({ name, parts }: TemplateAttribute): void {
    if (isProse(name)) return;
    this.add(this.#decode(parts).scan(attributeScanner(name, scanValue)));
    for (const part of parts) if (part.isExpression) this.addCode(part);
  }

  #tagAttribute({ name, parts, start, end }: TemplateAttribute): TagAttribute {
    const written = { name, start, end, source: this.#source.slice(start, end) };
    const [first] = parts;
    if (!first) return { ...written, literal: { value: true } };
    if (parts.length === 1 && first.isExpression) return { ...written, ...expressionValue(this.#source, first) };
    const { text } = this.#decode(parts);
    return { ...written, literal: text.includes(HOLE) ? undefined : { value: text } };
  }
}
