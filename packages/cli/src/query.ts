import { queryIn } from '@imagegen/core/explain/explain';
import { UsageError } from './command.ts';

export const QUERY_OPERAND = '"<query or URL>"';

/** The one query that a command is given, without its `?`. */
export function queryOperand(operands: readonly string[]): string {
  const [written = ''] = operands;
  if (operands.length === 1 && written.includes('=')) return queryIn(written);
  throw new UsageError('Give one query or ImageGen URL, in quotes: "image=photo.jpg&width=200".');
}
