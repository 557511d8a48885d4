import { describePlace, type Engine, type Problem } from '@imagegen/core';
import { exampleKeysNotice } from '@imagegen/core/explain/example-keys';

/** Text may quote a visitor or a file, which must not be able to forge lines of a log. */
export const oneLine = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

/** An error or a warning, on one line. Its path starts from the working folder. */
export function describeProblem(problem: Problem): string {
  const place = problem.file && `${describePlace(problem, process.cwd())}:`;
  return oneLine([place, problem.message, problem.hint].filter(Boolean).join(' '));
}

export function printWarnings(warnings: readonly Problem[]): void {
  for (const warning of warnings) console.error(`Warning: ${describeProblem(warning)}`);
}

export function warnOfExampleKeys(engine: Engine): void {
  const notice = exampleKeysNotice(engine);
  if (notice) printWarnings([notice]);
}

export function printJson(report: object): void {
  console.log(JSON.stringify(report, undefined, 2));
}

/** One long cell must not push the rest of every row off the screen. */
const MAX_COLUMN = 40;

export function columns(rows: readonly (readonly string[])[]): string[] {
  const widthOf = (column: number): number =>
    Math.max(0, ...rows.map((row) => row[column]?.length ?? 0).filter((length) => length <= MAX_COLUMN));
  return rows.map((row) =>
    `  ${row.map((cell, column) => oneLine(cell).padEnd(widthOf(column))).join('  ')}`.trimEnd(),
  );
}
