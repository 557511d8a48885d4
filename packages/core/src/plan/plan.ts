import { applyClass, classInAttribute } from '../config/recipe.ts';
import { ImageGenError, type ImageGenWarning, refuseWarnings, warningList } from '../errors.ts';
import { type Format, formats } from '../formats.ts';
import { type ImageRequest, parseRequest } from '../params/request.ts';
import type { Params } from '../params/table.ts';
import { findOverlay, findSource, type RequestScope } from '../sources/resolve.ts';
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

async function findInputs(recipe: Params, scope: RequestScope): Promise<Inputs> {
  const source = await findSource(recipe, scope);
  if (!source) {
    throw new ImageGenError('no-image', 'The request names no image.', {
      hint: 'Give Image a path. If it may be empty, give AltImage too.',
    });
  }
  return { source, overlay: await findOverlay(recipe, scope) };
}

/** From a request to a name and a size. It reads headers, and decodes nothing. */
export async function planRequest(request: ImageRequest, given: Omit<RequestScope, 'warn'>): Promise<Plan> {
  const { settings, config, context } = given;
  const { tag } = context;
  const { warnings, warn } = warningList();
  const { params } = parseRequest(request, settings.limits, warn);
  if (tag?.classAttribute) params.class ??= classInAttribute(tag.classAttribute, config, warn);
  const recipe = applyClass(params, config, settings.site, warn);

  const inputs = await findInputs(recipe, { ...given, warn });
  const drawing = compose(recipe, inputs, settings.limits);
  if (tag) warnOfStretch(recipe, inputs.source, drawing.picture, warn);
  if (settings.strict) refuseWarnings(warnings);

  const job = { hash: await hashOf(drawing, inputs), drawing, inputs };
  const { format, frame } = drawing;
  const { contentType } = formats[format];
  return { fileName: fileNameOf(job), ...frame.result, format, contentType, warnings, recipe, job };
}
