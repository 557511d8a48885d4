const UNITS = ['kB', 'MB', 'GB'];

/** `12.3 kB`, in powers of 1000. */
export function describeBytes(bytes: number): string {
  const power = UNITS.findLastIndex((_unit, index) => bytes >= 1000 ** (index + 1)) + 1;
  return power === 0 ? `${bytes} B` : `${(bytes / 1000 ** power).toFixed(1)} ${UNITS[power - 1]}`;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
