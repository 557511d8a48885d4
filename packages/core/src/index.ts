// What the other packages of this repository may use. Users see only public.ts.

export { findConfigFile } from './config/load.ts';
export type { RequestContext } from './context.ts';
export { createEngine, type Engine } from './engine.ts';
export { ImageGenError, type ImageGenWarning, messageOf, type Place, refuseWarnings } from './errors.ts';
export { createFetch, createMiddleware } from './http/adapters.ts';
export { signQuery } from './http/signature.ts';
export { lineFinder } from './lines.ts';
export type { ImageGenOptions } from './options/options.ts';
export type { HostDefaults, Settings } from './options/settings.ts';
export { joinQuery, objectPairs, splitQuery } from './params/query.ts';
export type { ImageRequest } from './params/request.ts';
export { findParamKey, type ImageParameters } from './params/table.ts';
export { HANDLER_NAME, hostOf, isOnSite, mentionsHandler, parseHandlerUrl } from './params/url.ts';
export { filesOf } from './plan/drawing.ts';
export { fileNamesIn, hashesIn } from './plan/name.ts';
export { type PlaceholderKind, placeholderStyle } from './plan/placeholder.ts';
export type { Plan } from './plan/plan.ts';
export type { Candidate, ImageSet } from './plan/set.ts';
export { describePlace, describeProblem, type Problem } from './problem.ts';
export { isInside } from './sources/paths.ts';
export { digestOf } from './sources/probe.ts';
export { type Attributes, describeTag, type ImageElement } from './tag/element.ts';
export { describeImage, type ImageResult, type Outlet } from './tag/image.ts';
export { type LiveSite, liveOutlet } from './tag/live.ts';
export { isClassProp, type Props, type TagOptions, takesProp } from './tag/props.ts';
export { productVersion } from './version.ts';
export { writeAtomically } from './write-atomically.ts';
