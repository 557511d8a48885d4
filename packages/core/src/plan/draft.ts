import { applyClass, classInAttribute, ruleOn } from '../config/recipe.ts';
import { type ImageGenWarning, refuseWarnings, warningList } from '../errors.ts';
import { type Format, formats } from '../formats.ts';
import { type ImageRequest, parseRequest } from '../params/request.ts';
import type { Params } from '../params/table.ts';
import type { RequestScope } from '../sources/resolve.ts';
import type { Brief, Layout } from './compose.ts';
import { settleRivals } from './rivals.ts';
import { mainLayout } from './sizes.ts';
import { warnOfStretch } from './stretch.ts';
import { findSubject } from './subject.ts';

export type PlanScope = Omit<RequestScope, 'warn'>;

/** What all the files of a request have in common. Its source is found once, as that may be drawn at random. */
export interface Draft extends Brief {
  /** The layout and format of `src`. */
  layout: Layout;
  format: Format;
  /** The formats that a browser may take instead, best first. */
  alternatives: Format[];
  warnings: ImageGenWarning[];
}

const canBeAnimated = (format: Format): boolean => formats[format].canBeAnimated === true;

function chooseFormats({ recipe, subject: { source } }: Brief): Pick<Draft, 'format' | 'alternatives'> {
  const byDefault = source?.format === 'svg' ? 'png' : (source?.format ?? 'gif');
  const format = recipe.formats?.at(-1) ?? recipe.format ?? byDefault;
  const others = recipe.formats?.slice(0, -1) ?? [];
  // A browser takes the first format that it knows, and would show a still.
  return {
    format,
    alternatives: (source?.frames ?? 1) > 1 && canBeAnimated(format) ? others.filter(canBeAnimated) : others,
  };
}

function marksAtAnySize({ image, class: name }: Params, { config, settings }: PlanScope): boolean {
  const { overlayImage, text, width, height } = applyClass({ image, class: name }, config, settings.site, () => {});
  return (overlayImage ?? text) !== undefined && !width && !height;
}

/** It reads headers and fonts, and decodes no picture. */
export async function draftRequest(request: ImageRequest, given: PlanScope): Promise<Draft> {
  const { settings, config, context } = given;
  const { tag } = context;
  const { warnings, warn } = warningList();
  const parsed = parseRequest(request, settings.limits, warn);
  const { params } = parsed;
  if (tag?.classAttribute) params.class ??= classInAttribute(tag.classAttribute, config, warn);
  const recipe = settleRivals(ruleOn(params, config, settings.site, warn), params, warn);

  const subject = await findSubject(recipe, parsed, { ...given, warn });
  const brief = { recipe, subject, limits: settings.limits, isMarkedAtAnySize: marksAtAnySize(params, given) };
  const layout = mainLayout(brief);
  if (tag && subject.source) warnOfStretch(recipe, subject.source, layout.picture, warn);
  if (settings.strict) refuseWarnings(warnings);
  return { ...brief, layout, ...chooseFormats(brief), warnings };
}
