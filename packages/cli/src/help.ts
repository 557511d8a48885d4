import type { Command, Flags } from './command.ts';
import { columns } from './report.ts';

function flagList(flags: Flags): string {
  return columns(
    Object.entries(flags).map(([name, { short, value, help }]) => [
      `${short ? `-${short},` : '   '} --${name}${value ? ` <${value}>` : ''}`,
      help,
    ]),
  ).join('\n');
}

export function generalHelp(commands: ReadonlyMap<string, Command>, flags: Flags): string {
  const list = columns([...commands].map(([name, { summary }]) => [name, summary])).join('\n');
  return `Usage: imagegen <command> [flags]\n\nCommands:\n${list}\n\nFlags:\n${flagList(flags)}`;
}

export function commandHelp(name: string, { summary, details, operands }: Command, flags: Flags): string {
  const usage = ['imagegen', name, operands, '[flags]'].filter(Boolean).join(' ');
  return `Usage: ${usage}\n\n${[summary, details].filter(Boolean).join('\n\n')}\n\nFlags:\n${flagList(flags)}`;
}
