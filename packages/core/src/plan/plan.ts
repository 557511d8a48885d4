import type { Config } from '../config/model.ts';
import { applyClass, classInAttribute } from '../config/recipe.ts';
import { ImageGenError, type ImageGenWarning, refuseWarnings, warningList } from '../errors.ts';
import { type Format, formats } from '../formats.ts';
import type { Settings } from '../options/settings.ts';
import { type ImageRequest, parseRequest } from '../params/request.ts';
import type { Params } from '../params/table.ts';
import type { Probe } from '../sources/probe.ts';
import { requireSource, type SourceScope, warnIfPublished } from '../sources/resolve.ts';
import { compose } from './compose.ts';
import type { Inputs, Job } from './drawing.ts';
import { fileNameOf, hashOf } from './name.ts';
import { warnOfStretch } from './stretch.ts';

/** What is known of a result before it is rendered. */
export interface ImagePlan {
  /** `<source name>.<hash>.<extension>` */
  fileName: string;
  width: number;
  height: number;
  format: Format;
  contentType: string;
  warnings: ImageGenWarning[];
}

export interface Plan extends ImagePlan {
  /** The request with its class applied. */
  recipe: Params;
  job: Job;
}

/** Marks a request that comes from a tag, `getImage()` or an import, rather than from a URL or the API. */
export interface TagContext {
  /** The HTML class, which selects a class unless the request names one. */
  classAttribute?: string | undefined;
}

export interface PlanContext {
  settings: Settings;
  config: Config;
  probe: Probe;
  tag: TagContext | undefined;
}

async function findInputs(recipe: Params, scope: SourceScope): Promise<Inputs> {
  const [first, ...others] = [recipe.image, recipe.altImage].filter((name) => name !== undefined);
  if (!first) {
    throw new ImageGenError('no-image', 'The request names no image.', {
      hint: 'Give Image a path. If it may be empty, give AltImage too.',
    });
  }
  const source = await requireSource([first, ...others], scope);
  warnIfPublished(source, recipe, scope);
  return { source, overlay: recipe.overlayImage && (await requireSource([recipe.overlayImage], scope)) };
}

/** From a request to a name and a size. It reads headers, and decodes nothing. */
export async function planRequest(request: ImageRequest, { settings, config, probe, tag }: PlanContext): Promise<Plan> {
  const { warnings, warn } = warningList();
  const { params } = parseRequest(request, settings.limits, warn);
  if (tag?.classAttribute) params.class ??= classInAttribute(tag.classAttribute, config, warn);
  const recipe = applyClass(params, config, settings.site, warn);

  const inputs = await findInputs(recipe, { settings, baseDir: recipe.imageBaseDir, probe, warn });
  const drawing = compose(recipe, inputs, settings.limits);
  if (tag) warnOfStretch(recipe, inputs.source, drawing.picture, warn);
  if (settings.strict) refuseWarnings(warnings);

  const job = { hash: await hashOf(drawing, inputs), drawing, inputs };
  const { format, frame } = drawing;
  const { contentType } = formats[format];
  return { fileName: fileNameOf(job), ...frame.result, format, contentType, warnings, recipe, job };
}
