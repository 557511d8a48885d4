import type { Connect } from 'vite';
import { inspectorRoute } from './address.ts';
import type { InspectedSite } from './journal.ts';
import type { Router } from './routes.ts';

/** Most dev servers are never inspected, so the inspector's code loads with its first request. */
export function lazyInspector(site: InspectedSite): Connect.NextHandleFunction {
  let router: Promise<Router> | undefined;
  return (request, response, next) => {
    const route = inspectorRoute(request.url ?? '', site.base);
    if (route === undefined) return next();
    router ??= import('./routes.ts').then(({ createRouter }) => createRouter(site));
    router.then((answer) => answer(route, request, response)).catch(next);
  };
}
