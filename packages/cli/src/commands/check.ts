import { existsSync } from 'node:fs';
import path from 'node:path';
import { describePlace, type Place } from '@imagegen/core';
import { counted } from '@imagegen/core/explain/amounts';
import type { CheckReport, Shape, Unchecked } from '@imagegen/site/check/report';
import { type Command, jsonFlag, UsageError } from '../command.ts';
import { oneLine, printJson } from '../report.ts';
import { openSite, siteFlags } from '../site.ts';

const reasons: Record<Unchecked['reason'], string> = {
  computed: 'computed',
  'other-site': 'on another host; if that is this site, give --site',
  unresolved: 'only the bundler can resolve this import',
  unreadable: 'the file cannot be read',
};

function lineOf(place: Place, ...parts: (string | undefined)[]): string {
  return oneLine([describePlace(place, process.cwd()), ...parts].filter(Boolean).join(': '));
}

function describeShapes(shapes: readonly Shape[]): string[] {
  if (shapes.length === 0) return [];
  const lines = shapes.flatMap(({ query, tag, places: [first = {}, ...more] }) => [
    `  ${more.length + 1} × ${oneLine(query)}  (${lineOf(first)}${more.length > 0 ? ' and others' : ''})`,
    `      ${oneLine(tag)}`,
  ]);
  return [`Computed URLs by their parameters, and the tags that replace them:`, ...lines];
}

function print({ files, references, errors, warnings, unchecked, notices, shapes }: CheckReport): void {
  const groups = [
    unchecked.map((each) => lineOf(each, `not checked (${reasons[each.reason]})`, each.text)),
    describeShapes(shapes),
    notices.map((each) => lineOf(each, 'notice', each.message)),
    warnings.map((each) => lineOf(each, 'warning', each.message)),
    errors.map((each) => `${lineOf(each, 'error', each.message)}\n    ${oneLine(each.hint)}`),
  ];
  for (const lines of groups) if (lines.length > 0) console.log(`${lines.join('\n')}\n`);
  const found = [
    counted(errors.length, 'error'),
    counted(warnings.length, 'warning'),
    ...(notices.length > 0 ? [counted(notices.length, 'notice')] : []),
    `${unchecked.length} not checked`,
  ];
  console.log(`Checked ${counted(references, 'reference')} in ${counted(files, 'file')}: ${found.join(', ')}.`);
}

export const check: Command = {
  summary: 'Check the config and every URL, tag and import, without rendering.',
  details: "It reads the given files and folders, or else the root, an old site's templates included.",
  operands: '[paths…]',
  flags: { strict: { help: 'Count warnings as errors' }, ...jsonFlag, ...siteFlags },

  async run(flags, operands) {
    const engine = await openSite(flags, { strict: flags.strict && true });
    // The parsers are slow to load, and no other command needs them.
    const { checkSite } = await import('@imagegen/site/check/check-site');
    const paths = operands.map((each) => path.resolve(each));
    const missing = paths.find((each) => !existsSync(each));
    if (missing) throw new UsageError(`There is no file or folder ${missing}.`);
    const report = await checkSite(engine, paths);
    if (flags.json) printJson(report);
    else print(report);
    return report.errors.length > 0 ? 1 : 0;
  },
};
