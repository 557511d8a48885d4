export const HANDLER_NAME = 'ImageGen.ashx';

/** A cheap test to run before parsing a file. */
export function mentionsHandler(text: string): boolean {
  return /imagegen\.as[hp]x/i.test(text);
}

interface HandlerUrl {
  /** `https://host` or `//host`, when the URL is absolute. */
  origin: string | undefined;
  /** All that follows the `?`, a fragment included. */
  query: string;
}

const HANDLER_URL =
  /^(?:((?:https?:)?\/\/[^/?#\s]+)\/|(?![a-z][\w+.-]*:))(?:[^?#\s<>"'()=,]*[/\\])?imagegen\.as[hp]x(?:\?(.*)|#.*)?$/is;

/** Undefined unless the whole text is a URL whose last path segment is the handler. */
export function parseHandlerUrl(text: string): HandlerUrl | undefined {
  if (!mentionsHandler(text)) return undefined;
  // Browsers drop tabs and line breaks, so a URL may be broken over lines.
  const match = HANDLER_URL.exec(text.trim().replace(/[\t\r\n]/g, ''));
  return match ? { origin: match[1], query: match[2] ?? '' } : undefined;
}

/** The host of an absolute URL, without a leading `www.`. */
export function hostOf(url: string): string | undefined {
  const absolute = url.startsWith('//') ? `https:${url}` : url;
  return URL.canParse(absolute) ? new URL(absolute).host.replace(/^www\./, '') : undefined;
}

export function isOnSite(url: string, site: string | undefined): boolean {
  return site !== undefined && hostOf(url) === hostOf(site);
}
