/** A table as a browser gets it. */
export interface PackedTable {
  /** The globs, for a message. */
  label: string;
  /** What every name starts with. */
  folder: string;
  /** The values of a row, in which `<v2>` is its second slot, `<n>` its file's name, and `<u2>` or `<f2>` a URL or its folder. */
  shapes: (string | null)[][];
  /** The shape, the slots and the name, as `0|slot|slot||name`. AltImage has no name. */
  rows: string[];
  /** The site's own host. */
  host?: string | undefined;
  /** For a URL: patterns for its query before and after Image's value. */
  around?: [string, string] | undefined;
}

/** This runs in the site's own code, where it is written as text. So it may use nothing outside itself. */
export function createPicker({ label, folder, shapes, rows, host, around }: PackedTable, urls: string[]): unknown {
  const loose = (name: string): string => name.normalize().toLowerCase();
  const [exact, similar] = [new Map<string, string>(), new Map<string, string>()];
  let alt: string | undefined;
  for (const row of rows) {
    const name = row.slice(row.indexOf('||') + 2);
    if (!name) alt = row;
    else exact.set(folder + name, row);
    if (name && !similar.has(loose(folder + name))) similar.set(loose(folder + name), row);
  }

  function decoded(text: string): string {
    try {
      return decodeURIComponent(text);
    } catch {
      return text;
    }
  }

  function rowOf(written: string): string | undefined {
    const origin = /^https?:\/\/(?:www\.)?([^/\\?#]*)/i.exec(written);
    if (origin) return origin[1]?.toLowerCase() === host ? rowOf(decoded(written.slice(origin[0].length))) : undefined;
    const segments: string[] = [];
    for (const segment of written.replace(/^~(?=[/\\])/, '').split(/[/\\]/)) {
      if (segment === '..' && !segments.pop()) return undefined;
      if (!/^\.{0,2}$/.test(segment)) segments.push(segment);
    }
    return exact.get(segments.join('/')) ?? similar.get(loose(segments.join('/')));
  }

  function valuesOf(spellings: string[]): (string | undefined)[] | undefined {
    const all = spellings.flatMap((each) => [each.trim(), each.trim().replace(/\?.*/s, '')]);
    const row = all.map(rowOf).find(Boolean) ?? alt;
    if (!row) return undefined;
    const slots = row.split('|');
    const stem = row.replace(/^.*(?:\|\||\/)|\.\w+$/gs, '').replace(/[^\w-]+/g, '-');
    const fill = (_slot: string, kind: string, index: string): string => {
      const value = slots[Number(index)] ?? '';
      if (kind === 'f') return urls[Number(index)]?.replace(/[^/]*$/, '') ?? '';
      return kind === 'n' ? stem : kind === 'u' ? (urls[Number(value)] ?? '') : value;
    };
    return shapes[Number(slots[0])]?.map((each) => each?.replace(/<(\w)(\d*)>/g, fill));
  }

  if (around) {
    const lead = String.raw`((?:https?:)?//[^/\s"']+)?[^\s"'(=,]*imagegen\.as[hp]x\?`;
    const end = around[1] ? String.raw`(?![\w&%])` : String.raw`(?=$|["']|\)(?!\S*\.\w)|\s+[\d.]+[wx]\b|,\s)`;
    const pattern = new RegExp(`${lead}${around[0]}([^&]*?)${around[1]}${end}`, 'gi');
    return (text: string): string =>
      text.replace(pattern, (whole, origin: string | undefined, value: string) => {
        const url = valuesOf([decoded(value.replaceAll('+', ' ')), decoded(value)])?.[0];
        return url === undefined ? whole : /^\/(?!\/)/.test(url) ? (origin ?? '') + url : url;
      });
  }

  function pick(value: unknown): (string | undefined)[] {
    const values = valuesOf([String(value ?? '')]);
    if (!values) {
      const message = `<ImageGen> has no picture ${JSON.stringify(value)} among ${label}.`;
      const hint = 'Add the file, widen `from`, or give the tag an altImage.';
      // A build that prerenders in its own process hears of it, as Vue only logs what a component throws.
      (globalThis.process as NodeJS.EventEmitter | undefined)?.emit?.('imagegen:no-picture', { message, hint, label });
      throw new Error(`${message} ${hint}`);
    }
    pick.last = values;
    return values;
  }
  pick.last = [] as (string | undefined)[];
  return pick;
}
