import type { Command, Flags } from './command.ts';

function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

function flagList(flags: Flags): string {
  return columns(
    Object.entries(flags).map(([name, { short, value, help }]) => [
      `${short ? `-${short},` : '   '} --${name}${value ? ` <${value}>` : ''}`,
      help,
    ]),
  );
}

export function generalHelp(commands: ReadonlyMap<string, Command>, flags: Flags): string {
  const list = columns([...commands].map(([name, { summary }]) => [name, summary]));
  return `Usage: imagegen <command> [flags]\n\nCommands:\n${list}\n\nFlags:\n${flagList(flags)}`;
}

export function commandHelp(name: string, { summary, operands }: Command, flags: Flags): string {
  const usage = ['imagegen', name, operands, '[flags]'].filter(Boolean).join(' ');
  return `Usage: ${usage}\n\n${summary}\n\nFlags:\n${flagList(flags)}`;
}
