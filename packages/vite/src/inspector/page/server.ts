import type { Answers } from '../protocol.ts';

export async function ask<Name extends keyof Answers>(
  name: Name,
  asked = '',
  signal?: AbortSignal,
): Promise<Answers[Name]> {
  const response = await fetch(new URL(`${name}.json?${new URLSearchParams({ asked })}`, import.meta.url), { signal });
  if (!response.ok) throw new Error(`The dev server answered ${response.status}. Its log may say why.`);
  return response.json();
}

/** Runs one task at a time: a new one aborts the last, whose answer would be out of date. */
export function latestOnly(
  onFailure: (message: string) => void,
): (task: (signal: AbortSignal) => Promise<void>) => void {
  let running: AbortController | undefined;
  return (task) => {
    running?.abort();
    running = new AbortController();
    const { signal } = running;
    task(signal).catch((error: unknown) => {
      if (!signal.aborted) onFailure(error instanceof Error ? error.message : String(error));
    });
  };
}

/** Long enough to type the next digit of a width, and so spare the server a render. */
const TYPING_MS = 120;

export async function pauseInTyping(signal: AbortSignal): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, TYPING_MS));
  signal.throwIfAborted();
}
