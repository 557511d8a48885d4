import type { ImageClass } from '../config/model.ts';
import { classInAttribute, isLocked, ruleOn } from '../config/recipe.ts';
import { type ImageGenWarning, refuseWarnings, warningList } from '../errors.ts';
import { type ImageRequest, parseRequest } from '../params/request.ts';
import { imageBesidePage } from '../sources/beside.ts';
import type { RequestScope } from '../sources/resolve.ts';
import type { Brief, Layout } from './compose.ts';
import { type Defaulted, type Situation, withDefaults } from './defaults.ts';
import { warnOfLoss } from './encoding.ts';
import { chooseFormats, type FormatChoice, fillFormat } from './format.ts';
import { addHabits } from './habits.ts';
import { sizeIcon } from './icon.ts';
import { ladderOf } from './ladder.ts';
import { settleRivals, warnOfIdleFocus } from './rivals.ts';
import { mainLayout } from './sizes.ts';
import { warnOfStretch } from './stretch.ts';
import { findSubject } from './subject.ts';
import { requireSvg } from './svg.ts';

export type PlanScope = Omit<RequestScope, 'warn'>;

/** What all the files of a request have in common. Its source is found once, as that may be drawn at random. */
export interface Draft extends Brief, FormatChoice {
  /** The layout of `src`. */
  layout: Layout;
  defaulted: Defaulted;
  warnings: ImageGenWarning[];
}

function marksAtAnySize(imageClass: ImageClass | undefined): boolean {
  const { overlayImage, text, width, height } = imageClass?.params ?? {};
  return (overlayImage ?? text) !== undefined && !width && !height;
}

/** A class that locks the size admits no other, unless it asks for them itself. */
const admitsLadder = (imageClass: ImageClass | undefined): boolean =>
  !imageClass || imageClass.params.layout !== undefined || !isLocked('widths', imageClass);

function situationOf(scope: PlanScope, imageClass: ImageClass | undefined, isOptimized: boolean): Situation {
  const { tag } = scope.context;
  const use = tag ? (tag.isElement ? 'element' : 'code') : 'url';
  const isModern = scope.settings.modern || isOptimized;
  return { defaults: scope.config.defaults, imageClass, isModern, isOptimized, use };
}

/** It reads headers and fonts, and decodes no picture. */
export async function draftRequest(request: ImageRequest, given: PlanScope): Promise<Draft> {
  const { settings, config, context } = given;
  const { tag, besideFile } = context;
  const { warnings, warn } = warningList();
  const parsed = parseRequest(request, settings.limits, warn, settings.optimize);
  const { params } = parsed;
  const isOptimized = context.isOptimized === true || parsed.isOptimized;
  const circumstances = { config, site: settings.site, isOptimized };
  if (tag?.classAttribute) params.class ??= classInAttribute(tag.classAttribute, config, warn);
  if (besideFile !== undefined) {
    const { recipe } = ruleOn(params, circumstances, () => {});
    params.image = imageBesidePage(recipe, besideFile, given) ?? params.image;
  }

  const ruling = ruleOn(params, circumstances, warn);
  const imageClass = ruling.choice?.imageClass;
  const situation = situationOf(given, imageClass, isOptimized);
  const filling = withDefaults(settleRivals(ruling, params, warn), situation);
  const { recipe, defaulted } = filling;

  const subject = await findSubject(recipe, parsed, { ...given, warn });
  const { source } = subject;
  if (recipe.format === 'ico' && source) sizeIcon(filling);
  if (situation.isModern) addHabits(filling, source, situation);
  if (recipe.format === 'svg') requireSvg(recipe, defaulted, source);
  warnOfIdleFocus(recipe, ruling, params, warn);

  const brief = { recipe, subject, limits: settings.limits, isMarkedAtAnySize: marksAtAnySize(imageClass) };
  const layout = mainLayout(brief);
  fillFormat(filling, layout, brief, situation);
  if (tag && source) warnOfStretch(recipe, source, layout.picture, warn);
  const choice = chooseFormats(brief);
  if (!defaulted.compression) warnOfLoss([...choice.alternatives, choice.format], recipe, warn);
  // The browser draws the text of an SVG that stays one.
  const standing = warnings.filter(({ code }) => code !== 'svg-text' || recipe.format !== 'svg');
  if (settings.strict) refuseWarnings(standing);
  const ladder = admitsLadder(imageClass) ? ladderOf(layout, brief) : undefined;
  return { ...brief, ladder, layout, ...choice, defaulted, warnings: standing };
}
