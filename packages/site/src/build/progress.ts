import type { Plan } from '@imagegen/core';
import { counted, describeBytes } from '@imagegen/core/explain/amounts';
import type { Logger } from '../session.ts';

/** A terminal gets one line that changes. A log gets a line now and then. */
const TERMINAL_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 3000;
const CLEAR_LINE = '\r\x1b[K';

/** Counts the images of a build as they are written. */
export class Progress {
  readonly #logger: Logger;
  readonly #total: number;
  readonly #isTerminal: boolean;
  readonly #started = performance.now();
  readonly #sourceBytes = new Map<string, number>();
  #shown = this.#started;
  #written = 0;
  #cached = 0;
  #resultBytes = 0;

  constructor(total: number, logger: Logger, isQuiet: boolean) {
    this.#total = total;
    this.#logger = logger;
    this.#isTerminal = process.stdout.isTTY && !process.env.CI && !isQuiet;
  }

  count({ job, fileName }: Plan, bytes: number, wasCached: boolean): void {
    this.#written++;
    this.#cached += Number(wasCached);
    this.#resultBytes += bytes;
    const { source } = job.inputs;
    if (source) this.#sourceBytes.set(source.digest, source.bytes);

    if (performance.now() - this.#shown < (this.#isTerminal ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS)) return;
    this.#shown = performance.now();
    const line = `rendering ${this.#written}/${this.#total} ${fileName}`;
    if (this.#isTerminal) process.stdout.write(CLEAR_LINE + line.slice(0, process.stdout.columns - 1));
    else this.#logger.info(line);
  }

  stop(): void {
    if (this.#isTerminal) process.stdout.write(CLEAR_LINE);
  }

  summary(badReferences: number): string {
    const before = [...this.#sourceBytes.values()].reduce((sum, bytes) => sum + bytes, 0);
    return [
      `${counted(this.#written, 'image')} (${this.#cached} cached)`,
      `${describeBytes(before)} → ${describeBytes(this.#resultBytes)}`,
      `${((performance.now() - this.#started) / 1000).toFixed(2)} s`,
      ...(badReferences > 0 ? [counted(badReferences, 'bad reference')] : []),
    ].join(', ');
  }
}
