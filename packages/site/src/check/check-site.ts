import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { decodeFile, type Engine, ImageGenError, lineFinder, messageOf, type Settings } from '@imagegen/core';
import { failureOf } from '@imagegen/core/explain/explain';
import { finderFor } from './find.ts';
import type { Finding } from './finding.ts';
import { judge } from './judge.ts';
import type { CheckReport } from './report.ts';

/** What bundlers and MSBuild write into the root. */
const OUTPUT_FOLDERS = ['dist', 'bin', 'obj'];

function filesIn(folder: string, skipped: readonly string[], report: CheckReport): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => name !== 'node_modules' && !name.startsWith('.'))
      .flatMap((entry) => {
        const file = path.join(folder, entry.name);
        if (entry.isDirectory()) return skipped.includes(file) ? [] : filesIn(file, skipped, report);
        return finderFor(file) ? file : [];
      });
  } catch (error) {
    report.unchecked.push({ file: folder, reason: 'unreadable', text: messageOf(error) });
    return [];
  }
}

function filesAt(paths: readonly string[], { root, cacheDir }: Settings, report: CheckReport): string[] {
  const skipped = [cacheDir, ...OUTPUT_FOLDERS.map((name) => path.join(root, name))];
  const files = (paths.length > 0 ? paths : [root]).flatMap((each) =>
    statSync(each).isDirectory() ? filesIn(each, skipped, report) : each,
  );
  return [...new Set(files)].sort();
}

async function findingsIn(file: string, report: CheckReport): Promise<(Finding & { line: number })[]> {
  const find = finderFor(file);
  if (!find) {
    report.unchecked.push({ file, reason: 'unreadable', text: 'This kind of file is not read.' });
    return [];
  }
  try {
    const source = decodeFile(readFileSync(file));
    const findings = /imagegen/i.test(source) ? await find(source) : [];
    const lineAt = lineFinder(source);
    report.files++;
    return findings.sort((a, b) => a.start - b.start).map((finding) => ({ ...finding, line: lineAt(finding.start) }));
  } catch (error) {
    // The compilers of MDX, Vue and Svelte refuse bad syntax, and a site may lack the last two.
    report.unchecked.push({ file, reason: 'unreadable', text: messageOf(error).split('\n', 1).join('') });
    return [];
  }
}

async function checkFile(file: string, engine: Engine, report: CheckReport): Promise<void> {
  const findings = await findingsIn(file, report);
  const verdicts = await Promise.all(findings.map((finding) => judge(finding, file, engine)));
  for (const [index, { warnings, error, unchecked }] of verdicts.entries()) {
    const place = { file, line: findings[index]?.line };
    report.warnings.push(...warnings.map((warning) => ({ ...place, ...warning })));
    if (error) report.errors.push({ ...failureOf(error), ...(!error.file && place) });
    if (unchecked) report.unchecked.push({ ...place, ...unchecked });
    else report.references++;
  }
}

/** `paths` are absolute, and exist. Without any, it reads the root. */
export async function checkSite(engine: Engine, paths: readonly string[]): Promise<CheckReport> {
  const report: CheckReport = { files: 0, references: 0, errors: [], warnings: [], unchecked: [] };
  const files = filesAt(paths, engine.settings, report);
  try {
    report.warnings.push(...engine.standingWarnings());
  } catch (error) {
    if (!(error instanceof ImageGenError)) throw error;
    // Every reference would fail with the same error.
    return { ...report, errors: [failureOf(error)] };
  }
  for (const file of files) await checkFile(file, engine, report);
  return report;
}
