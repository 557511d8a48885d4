import type { Logger } from '../session.ts';

/** A terminal gets one line that changes. A log gets a line now and then. */
const TERMINAL_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 3000;
const CLEAR_LINE = '\r\x1b[K';

/** Shows how far a batch of images has come. */
export class Progress {
  readonly #logger: Logger;
  readonly #total: number;
  readonly #isTerminal: boolean;
  #shown = performance.now();
  #done = 0;

  constructor(total: number, logger: Logger, isQuiet: boolean) {
    this.#total = total;
    this.#logger = logger;
    this.#isTerminal = process.stdout.isTTY && !process.env.CI && !isQuiet;
  }

  count(fileName: string): void {
    this.#done++;
    if (performance.now() - this.#shown < (this.#isTerminal ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS)) return;
    this.#shown = performance.now();
    const line = `rendering ${this.#done}/${this.#total} ${fileName}`;
    if (this.#isTerminal) process.stdout.write(CLEAR_LINE + line.slice(0, process.stdout.columns - 1));
    else this.#logger.info(line);
  }

  stop(): void {
    if (this.#isTerminal) process.stdout.write(CLEAR_LINE);
  }
}
