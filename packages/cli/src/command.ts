interface Flag {
  /** What the help calls its value. A switch has none. */
  value?: string;
  short?: string;
  help: string;
}

export type Flags = Record<string, Flag>;

/** Every value of each flag that was given, in order. A switch has an empty list. */
export type FlagValues = Partial<Record<string, string[]>>;

export interface Command {
  summary: string;
  /** Follows the summary in the command's own help. */
  details?: string;
  flags: Flags;
  /** What the help calls its arguments. Without it, it takes none. */
  operands?: string;
  /** Gives the exit code. */
  run(flags: FlagValues, operands: string[]): Promise<number>;
}

export const jsonFlag: Flags = { json: { help: 'Report as JSON' } };

/** A mistake on the command line. */
export class UsageError extends Error {}
