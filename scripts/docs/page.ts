import { readFileSync } from 'node:fs';
import path from 'node:path';
import { formOf } from '../../packages/core/src/explain/form.ts';
import { displayName, parameter, paramKeys } from '../../packages/core/src/params/table.ts';
import { ASSETS, type Picture, scene } from './pictures.ts';
import type { Row } from './rows.ts';

type Entry = Row & { pictures: Picture[] };

const filters = paramKeys.filter((key) => parameter(key).filter).map(displayName);

const INTRODUCTION = `<!-- Made by \`npm run docs\` from packages/core/src/params/table.ts. Edit the comments there. -->

# Parameters

A parameter is a key of a URL, a camelCase prop, or an element of [a class](classes.md). In URLs and the config, names and
keywords ignore case. A bad value is ignored, with a warning.

However they are written, they apply in one order: crop, resize, the filters, Flip, Pad, Text, Border, Rotate, overlay.
The filters change the picture alone, in this order: ${filters.join(', ')}.

imagegen drew every picture here. An example with neither Image nor Text is of \`${scene.image}\`, a photo with no size
has \`${scene.size}\`, and text alone has \`${scene.text}\`. The class Thumbnail cuts a 120 px square from the centre.`;

const linkTo = (key: string): string => `[${displayName(key)}](#${key.toLowerCase()})`;
const tableRow = (cells: string[]): string => `| ${cells.join(' | ')} |`;

/** The groups of the inspector's form, and then what a form cannot give. */
function groupsOf(entries: Entry[]): { title: string; entries: Entry[] }[] {
  const form = formOf({ namedClasses: new Map(), fonts: new Map() });
  const groups: { title: string; entries: Entry[] }[] = [];
  const isClassOnly = ({ key }: Entry): boolean => parameter(key).only === 'class';
  for (const entry of entries.filter((each) => !isClassOnly(each))) {
    const title = form.find(({ fields }) => fields[0]?.name === entry.key)?.title;
    if (title !== undefined) groups.push({ title, entries: [] });
    groups.at(-1)?.entries.push(entry);
  }
  return [...groups, { title: 'Only in a class', entries: entries.filter(isClassOnly) }];
}

function galleryOf(pictures: Picture[]): string {
  return [
    pictures.map(({ caption }) => caption.map((part) => `\`${part}\``).join('<br>')),
    pictures.map(() => '---'),
    pictures.map(({ path: file, width, height }) => `![The result, ${width}×${height}](${file})<br>${width}×${height}`),
  ]
    .map(tableRow)
    .join('\n');
}

function sectionOf({ key, description, pictures }: Entry): string[] {
  const { reader, alias, only, lockedWith } = parameter(key);
  const facts = [
    // The description says which kinds of file.
    reader.control?.kind !== 'file' && `Takes ${reader.expects}.`,
    alias && `Also written \`${alias}\`.`,
    only === 'request' && 'Not in a class.',
    lockedWith && `Locked by a class that locks ${lockedWith.map(linkTo).join(' or ')}.`,
  ];
  const gallery = pictures.length > 0 ? [galleryOf(pictures)] : [];
  return [`### ${displayName(key)}`, description, facts.filter(Boolean).join(' '), ...gallery].filter(Boolean);
}

function creditsOf(pictures: Picture[]): string {
  const credits = readFileSync(path.join(ASSETS, 'photos/CREDITS.md'), 'utf8');
  const lines = [...credits.matchAll(/^\| (\w+)\.jpg +\| (.+?) +\| \[(.+?)\]/gm)]
    .filter(([, name]) => pictures.some(({ fileName }) => fileName.startsWith(`${name}.`)))
    .map(([, name, author, licence]) => `- ${name}.jpg: ${author}, ${licence}`);
  const source = '[their source and licences](../playground/src/assets/photos/CREDITS.md)';
  return `## Photographs\n\nEach is changed as its example says. See ${source}.\n\n${lines.join('\n')}`;
}

export function pageOf(entries: Entry[]): string {
  const groups = groupsOf(entries);
  const index = groups.map((group) => [group.title, group.entries.map(({ key }) => linkTo(key)).join(', ')]);
  const parts = [
    INTRODUCTION,
    [['Group', 'Parameters'], ['---', '---'], ...index].map(tableRow).join('\n'),
    // The suffix keeps a group's anchor apart from that of the parameter Text.
    ...groups.flatMap((group) => [
      `## ${group.title === 'Text' ? 'Text and fonts' : group.title}`,
      ...group.entries.flatMap(sectionOf),
    ]),
    creditsOf(entries.flatMap(({ pictures }) => pictures)),
  ];
  return `${parts.join('\n\n')}\n`;
}
