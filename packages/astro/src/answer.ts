import { describeImage, describeTag, type Engine, type ImageResult, type Outlet, takesProp } from '@imagegen/core';
import type { Answers, ImageQuestion } from './questions.ts';

export type PictureQuestion = ImageQuestion & { kind: 'tag' | 'image' };

/** `fileOf` says where an imported file is now, which on a server is not where it was. */
export async function answerPicture(
  question: PictureQuestion,
  engine: Engine,
  outlet: Outlet,
  fileOf: (file: string) => string,
): Promise<Answers['tag' | 'image']> {
  const props = { ...question.props };
  for (const [name, { file }] of Object.entries(question.imported)) {
    props[name] = engine.sources.imports.admit(fileOf(file));
  }
  if (question.kind === 'image')
    return (await describeImage(engine, { parameters: props }, outlet)).image as ImageResult;
  return { ...(await describeTag(engine, props, outlet)), taken: Object.keys(props).filter(takesProp) };
}
