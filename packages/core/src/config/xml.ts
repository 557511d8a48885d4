import { decodeXML } from 'entities';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { decodeFile } from '../encoding.ts';
import { ImageGenError, messageOf, type Place } from '../errors.ts';
import { lineFinder } from '../lines.ts';

export interface XmlElement {
  /** Without a namespace prefix. */
  name: string;
  /** By lower-case name. */
  attributes: Map<string, string>;
  children: XmlElement[];
  text: string;
  place: Place;
}

/** fast-xml-parser's ordered form: `{ Name: [children], ':@': attributes }`. */
type OrderedNode = Record<string | symbol, unknown>;

const parser = new XMLParser({
  preserveOrder: true,
  captureMetaData: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  removeNSPrefix: true,
  ignoreDeclaration: true,
  ignorePiTags: true,
  cdataPropName: '#cdata',
  trimValues: false,
  processEntities: false,
  // `000000` and `1e5000` are colours, not numbers.
  parseTagValue: false,
});
const METADATA = XMLParser.getMetaDataSymbol() as symbol;

function textOf(nodes: readonly OrderedNode[], isCdata = false): string {
  const pieces = nodes.map((node) => {
    if (Array.isArray(node['#cdata'])) return textOf(node['#cdata'], true);
    const text = String(node['#text'] ?? '');
    return isCdata ? text : decodeXML(text);
  });
  return pieces.join('');
}

function elementsOf(nodes: readonly OrderedNode[], placeAt: (offset: number) => Place): XmlElement[] {
  return nodes.flatMap((node) => {
    const name = Object.keys(node).find((key) => key !== ':@');
    if (name === undefined || name.startsWith('#')) return [];
    const content = node[name] as OrderedNode[];
    const attributes = Object.entries(node[':@'] ?? {});
    return {
      name,
      attributes: new Map(attributes.map(([key, value]) => [key.toLowerCase(), decodeXML(String(value)).trim()])),
      children: elementsOf(content, placeAt),
      text: textOf(content).trim(),
      place: placeAt((node[METADATA] as { startIndex?: number } | undefined)?.startIndex ?? 0),
    };
  });
}

function decodeXmlFile(bytes: Buffer): string {
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)/i.exec(bytes.toString('latin1', 0, 300))?.[1];
  return decodeFile(bytes, declared).replace(/\r\n?/g, '\n');
}

/** Keeps the line breaks, and so the line numbers. */
const blank = (text: string): string => text.replace(/[^\n]/g, ' ');

/** The root element, or undefined for a file with none. */
export function parseXml(bytes: Buffer, file: string): XmlElement | undefined {
  // XML forbids a blank line before the declaration, but editors leave one.
  const xml = decodeXmlFile(bytes).replace(/^\s*<\?xml[^>]*>/i, blank);
  const lineAt = lineFinder(xml);
  const invalid = (message: string, hint: string, line?: number): ImageGenError =>
    new ImageGenError('invalid-config', message, { hint, file, line });

  const withoutComments = xml.replace(/<!--.*?(?:-->|$)/gs, blank);
  if (withoutComments.trim() === '') return undefined;
  const entity = withoutComments.search(/<!ENTITY/i);
  if (entity !== -1) {
    throw invalid('The config declares a DTD entity.', 'Write the values out in full.', lineAt(entity));
  }

  const hint = 'Look for a tag that is not closed, or an & that should be &amp;.';
  const verdict = XMLValidator.validate(xml);
  if (verdict !== true) throw invalid(`The config is not valid XML: ${verdict.err.msg}`, hint, verdict.err.line);
  try {
    return elementsOf(parser.parse(xml), (offset) => ({ file, line: lineAt(offset) }))[0];
  } catch (error) {
    throw invalid(`The config is not valid XML: ${messageOf(error)}`, hint);
  }
}
