/** Where a request comes from. A call of the API has none of these. */
export interface RequestContext {
  /** Set for a tag, `getImage()` or an import, rather than a URL. */
  tag?: {
    /** The HTML class, which selects a class unless the request names one. */
    classAttribute?: string | undefined;
  };
  /** In a build: the page or other file that holds the reference, as a path that is the same in every checkout. */
  page?: string;
  /** Set for a live request. */
  visitor?: { userAgent: string };
}
