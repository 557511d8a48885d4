import { loadServer } from 'virtual:imagegen';
import type { APIRoute } from 'astro';

/** A site whose on-demand pages use no image has no photos deployed, and so nothing to serve. */
export const ALL: APIRoute = async ({ request }) =>
  (await loadServer?.())?.fetch(request) ?? new Response('Not found\n', { status: 404 });
