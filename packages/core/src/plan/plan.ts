import type { ImageGenWarning } from '../errors.ts';
import { type OutputFormat, outputFormats } from '../formats.ts';
import type { Params } from '../params/table.ts';
import type { Defaulted } from './defaults.ts';
import type { Draft } from './draft.ts';
import type { Drawing, Job } from './drawing.ts';
import { fileNameOf, hashOf } from './name.ts';

/** What is known of a result before it is rendered. */
export interface ImagePlan {
  /** `<source name>.<hash>.<extension>` */
  fileName: string;
  width: number;
  height: number;
  format: OutputFormat;
  contentType: string;
  warnings: ImageGenWarning[];
}

export interface Plan extends ImagePlan {
  /** The request with its class and the defaults applied. */
  recipe: Params;
  defaulted: Defaulted;
  /** The words that are drawn, without markup and on one line. Empty when there are none. */
  alt: string;
  job: Job;
}

/** Gives one drawing of a request its name. */
export async function planOf(drawing: Drawing, draft: Draft, warnings: ImageGenWarning[]): Promise<Plan> {
  const { recipe, defaulted, subject } = draft;
  const { source, overlay, text } = subject;
  const inputs = { source, overlay, fonts: text?.fonts ?? [] };
  const alt = text && drawing.text ? text.words : '';
  const job = { hash: hashOf(drawing, inputs), drawing, inputs };
  const format = drawing.container?.type ?? drawing.format;
  const { contentType } = outputFormats[format];
  const fileName = fileNameOf(job);
  return { fileName, ...drawing.frame.result, format, contentType, warnings, recipe, defaulted, alt, job };
}
