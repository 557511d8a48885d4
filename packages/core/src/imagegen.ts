import { createEngine } from './engine.ts';
import { ImageGenError } from './errors/errors.ts';
import { createFetch, createMiddleware, type FetchHandler, type Middleware } from './http/adapters.ts';
import { signQuery } from './http/signature.ts';
import type { ImageInfo, InfoOptions } from './info/info.ts';
import type { ImageGenOptions } from './options/options.ts';
import type { ImageRequest } from './params/request.ts';
import type { ImagePlan, Plan } from './plan/plan.ts';

export interface RenderedImage extends ImagePlan {
  data: Buffer;
}

export interface ImageGen {
  /** The name and size that a request will have, without rendering it. */
  plan(request: ImageRequest): Promise<ImagePlan>;
  render(request: ImageRequest): Promise<RenderedImage>;
  /** The facts of a source: its size and colour, and what its EXIF, IPTC or XMP say. */
  info(image: string, options?: InfoOptions): Promise<ImageInfo>;
  /** Answers a web Request for an ImageGen URL. */
  fetch: FetchHandler;
  /** The same for Node's `http`, Connect and Express. */
  middleware: Middleware;
  /** The same URL or query, signed with `secret`. */
  sign(url: string | URL): string;
}

function sign(url: string, secret: string | undefined): string {
  if (secret === undefined) {
    throw new ImageGenError('invalid-options', 'A URL cannot be signed without a secret.', {
      hint: 'Set the `secret` option. Without one, the handler needs no signature.',
    });
  }
  const [, path, query = ''] = /^(?:([^=&?]*)(?:\?|$))?(.*)$/s.exec(url) ?? [];
  return `${path === undefined ? '' : `${path}?`}${signQuery(query, secret)}`;
}

/** Rejects when the options or the config have an error. */
export async function createImageGen(options: ImageGenOptions = {}): Promise<ImageGen> {
  const engine = await createEngine(options);
  engine.config();

  const describe = ({ fileName, width, height, format, contentType, warnings }: Plan): ImagePlan => ({
    fileName,
    width,
    height,
    format,
    contentType,
    warnings: [...engine.standingWarnings(), ...warnings],
  });

  return {
    plan: async (request) => describe(await engine.plan(request)),
    async render(request) {
      const plan = await engine.plan(request);
      const { data } = await engine.render(plan);
      return { ...describe(plan), data };
    },
    info: async (image, asked) => (await engine.info(image, asked)).info,
    fetch: createFetch(engine),
    middleware: createMiddleware(engine),
    sign: (url) => sign(String(url), engine.settings.secret),
  };
}
