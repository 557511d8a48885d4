import { describeProblem, ImageGenError, type Problem } from '@imagegen/core';
import { counted } from '@imagegen/core/explain/amounts';
import type { Logger, Origin } from '../session.ts';
import type { Locator } from './locate.ts';

interface Entry {
  problem: Problem;
  origin: Origin | undefined;
}

const HINTS = {
  fail: "Mend each, or set `onError: 'warn'` to leave them as they are written.",
  warn: 'An image failed after its reference had been rewritten, so the site would lack it. Build again.',
};

/** Gathers the problems of a build, so that one run shows them all. */
export class Report {
  readonly #errors = new Map<string, Entry>();
  readonly #warnings = new Map<string, Entry>();
  readonly #root: string;
  readonly #locate: Locator;

  constructor(root: string, locate: Locator) {
    this.#root = root;
    this.#locate = locate;
  }

  add(severity: 'error' | 'warning', problem: Problem, origin?: Origin): void {
    // A layout's fault is met on every page, and a config's by every reference. Each counts once.
    const { file, line } = problem.file ? problem : (origin ?? {});
    const key = JSON.stringify([problem.message, line === undefined ? (origin?.written ?? file) : [file, line]]);
    const entries = severity === 'error' ? this.#errors : this.#warnings;
    if (!entries.has(key)) entries.set(key, { problem, origin });
  }

  /** Logs the warnings, then throws or logs the errors. Gives the number of errors. */
  close(logger: Logger, onError: 'fail' | 'warn', isWhole: boolean): number {
    for (const { text } of this.#describe(this.#warnings)) logger.warn(text);
    const errors = this.#describe(this.#errors);
    const [first] = errors;
    if (first && (onError === 'fail' || !isWhole)) {
      const list = errors.map(({ text }) => `  ${text}`).join('\n\n');
      const failure = new ImageGenError(
        'build-failed',
        `${counted(errors.length, 'bad image reference')}:\n\n${list}\n`,
        {
          hint: HINTS[onError],
          file: first.file,
          line: first.line,
        },
      );
      // The places that matter are the site's, not ours. Rolldown prints the stack too, unless it starts so.
      failure.stack = `${failure.name}: ${failure.message}`;
      throw failure;
    }
    for (const { text } of errors) logger.warn(text);
    return errors.length;
  }

  #describe(entries: ReadonlyMap<string, Entry>): (Problem & { text: string })[] {
    const described = [...entries.values()].map(({ problem, origin }) => {
      const { message, hint } = problem;
      if (problem.file || !origin) return this.#withText(problem, []);
      const found = origin.line === undefined ? this.#locate(origin) : undefined;
      const { file, line } = found ?? origin;
      const details = /imagegen\.as/i.test(origin.written ?? '') ? [origin.written ?? ''] : [];
      return this.#withText({ message, hint, file: file ?? origin.page, line }, details);
    });
    const byPlace = (a: Problem, b: Problem): number =>
      (a.file ?? '').localeCompare(b.file ?? '') || (a.line ?? 0) - (b.line ?? 0);
    return [...new Map(described.sort(byPlace).map((each) => [each.text, each])).values()];
  }

  #withText({ message, hint, file, line }: Problem, details: string[]): Problem & { text: string } {
    const problem = { message, hint, file, line };
    return { ...problem, text: describeProblem(problem, this.#root, details) };
  }
}
