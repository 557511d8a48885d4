import { applyClass, classInAttribute } from '../config/recipe.ts';
import { type ImageGenWarning, refuseWarnings, warningList } from '../errors.ts';
import { type Format, formats } from '../formats.ts';
import { type ImageRequest, parseRequest } from '../params/request.ts';
import type { Params } from '../params/table.ts';
import type { RequestScope } from '../sources/resolve.ts';
import { compose } from './compose.ts';
import type { Job } from './drawing.ts';
import { fileNameOf, hashOf } from './name.ts';
import { warnOfStretch } from './stretch.ts';
import { findSubject } from './subject.ts';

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
  /** The words that are drawn, without markup and on one line. Empty when there are none. */
  alt: string;
  job: Job;
}

/** From a request to a name and a size. It reads headers, and decodes nothing. */
export async function planRequest(request: ImageRequest, given: Omit<RequestScope, 'warn'>): Promise<Plan> {
  const { settings, config, context } = given;
  const { tag } = context;
  const { warnings, warn } = warningList();
  const parsed = parseRequest(request, settings.limits, warn);
  const { params } = parsed;
  if (tag?.classAttribute) params.class ??= classInAttribute(tag.classAttribute, config, warn);
  const recipe = applyClass(params, config, settings.site, warn);

  const subject = await findSubject(recipe, parsed, { ...given, warn });
  const { source, overlay, text } = subject;
  const drawing = compose(recipe, subject, settings.limits);
  if (tag && source) warnOfStretch(recipe, source, drawing.picture, warn);
  if (settings.strict) refuseWarnings(warnings);

  const inputs = { source, overlay, fonts: text?.fonts ?? [] };
  const alt = text && drawing.text ? text.words : '';
  const job = { hash: await hashOf(drawing, inputs), drawing, inputs };
  const { format, frame } = drawing;
  const { contentType } = formats[format];
  return { fileName: fileNameOf(job), ...frame.result, format, contentType, warnings, recipe, alt, job };
}
