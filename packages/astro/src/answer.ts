import path from 'node:path';
import { describeImage, describeTag, type Engine, type ImageResult, type Outlet, takesProp } from '@imagegen/core';
import type { Tally } from '@imagegen/site';
import type { Answers, Question } from './questions.ts';
import { answerAsset } from './service/answer.ts';

export type PictureQuestion = Exclude<Question, { kind: 'page' }>;

/** `fileOf` says where an imported file is now, which on a server is not where it was. */
export async function answerPicture(
  question: PictureQuestion,
  engine: Engine,
  outlet: Outlet,
  fileOf: (file: string) => string,
  tally?: Tally,
): Promise<Answers[PictureQuestion['kind']]> {
  const props = { ...question.props };
  for (const [name, { file }] of Object.entries(question.imported)) {
    props[name] = engine.sources.imports.admit(fileOf(file));
  }
  if (question.kind === 'asset') return answerAsset({ ...question, props }, { engine, outlet, tally });
  if (question.kind === 'info') {
    return (await engine.info(String(props.image ?? ''), question, { page: outlet.page })).info;
  }
  if (question.kind === 'image')
    return (await describeImage(engine, { parameters: props }, outlet)).image as ImageResult;
  const { file } = question.place;
  const besideFile = file?.endsWith('.mdx') ? path.resolve(engine.settings.root, file) : undefined;
  return {
    ...(await describeTag(engine, props, outlet, false, { besideFile })),
    taken: Object.keys(props).filter(takesProp),
  };
}
