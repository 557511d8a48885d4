import type { Site } from '../protocol.ts';

export type ViewName = 'served' | 'classes' | 'compose';

export interface View {
  title: string;
  element: HTMLElement;
  /** Called when it opens, and whenever what it shows may have changed. Without a query, it keeps the one that it has. */
  show(site: Site, query: string | undefined): void;
}

/** The address holds a view's whole state, so that reloading, going back and bookmarks work. */
export const hashOf = (name: ViewName, query: string): string => `#${name}?${new URLSearchParams({ q: query })}`;

export function readHash(): { name: string; query: string | undefined } {
  const [, name = '', search = ''] = /^#([^?]*)(.*)$/s.exec(location.hash) ?? [];
  return { name, query: new URLSearchParams(search).get('q') ?? undefined };
}

export function remember(name: ViewName, query: string): void {
  if (readHash().name === name) history.replaceState(null, '', hashOf(name, query));
}
