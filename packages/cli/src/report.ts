import type { Place } from '@imagegen/core';

interface Problem extends Place {
  message: string;
  hint?: string;
}

/** An error or a warning, on one line. It may quote a visitor, who must not be able to forge lines of a log. */
export function describeProblem({ file, line, message, hint }: Problem): string {
  const place = file && `${[file, line].filter(Boolean).join(':')}:`;
  return [place, message, hint]
    .filter(Boolean)
    .join(' ')
    .replace(/\p{Cc}/gu, ' ');
}
