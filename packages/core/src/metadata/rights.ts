import type { Rights } from './model.ts';
import { NAMESPACES, type Prefix } from './namespaces.ts';

const escaped = (text: string): string => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

const inAnyLanguage = (text: string): string =>
  `<rdf:Alt><rdf:li xml:lang="x-default">${escaped(text)}</rdf:li></rdf:Alt>`;

/** XMP that is written anew from these fields alone, so nothing else of the source's can be in it. Undefined if all are empty. */
export function rightsPacket({
  creators,
  copyright,
  credit,
  usageTerms,
  webStatement,
  licensorUrl,
}: Rights): Buffer | undefined {
  const names = creators?.map((name) => `<rdf:li>${escaped(name)}</rdf:li>`).join('');
  const licensor = licensorUrl && `<plus:LicensorURL>${escaped(licensorUrl)}</plus:LicensorURL>`;
  const properties: [Prefix, name: string, content: string | undefined][] = [
    ['dc', 'creator', names && `<rdf:Seq>${names}</rdf:Seq>`],
    ['dc', 'rights', copyright && inAnyLanguage(copyright)],
    ['photoshop', 'Credit', credit && escaped(credit)],
    ['xmpRights', 'UsageTerms', usageTerms && inAnyLanguage(usageTerms)],
    ['xmpRights', 'WebStatement', webStatement && escaped(webStatement)],
    ['plus', 'Licensor', licensor && `<rdf:Seq><rdf:li rdf:parseType="Resource">${licensor}</rdf:li></rdf:Seq>`],
  ];
  const kept = properties.filter(([, , content]) => content);
  if (kept.length === 0) return undefined;
  const prefixes = [...new Set(kept.map(([prefix]) => prefix))].map(
    (prefix) => ` xmlns:${prefix}="${NAMESPACES[prefix]}"`,
  );
  const body = kept.map(([prefix, name, content]) => `<${prefix}:${name}>${content}</${prefix}:${name}>`);
  const description = `<rdf:Description rdf:about=""${prefixes.join('')}>${body.join('')}</rdf:Description>`;
  const xmp = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="${NAMESPACES.rdf}">${description}</rdf:RDF></x:xmpmeta>`;
  // The standard fixes this id, by which readers find a packet.
  return Buffer.from(`<?xpacket begin="\uFEFF" id="W5M0MpCehiHzreSzNTczkc9d"?>${xmp}<?xpacket end="r"?>`);
}
