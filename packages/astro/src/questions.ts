// What a page asks of the engine. It is all plain data, as the page may run in another thread.
import type { ImageElement, ImageInfo, ImageResult, Place, Props } from '@imagegen/core';
import type { AssetAnswer, AssetQuestion } from './service/question.ts';

/** A picture that the site imports, as from a collection's `image()`. */
export interface ImportedImage {
  file: string;
  /** Where Astro would publish the original. */
  src: string;
}

export interface ImageQuestion {
  props: Props;
  /** By the name of the prop. */
  imported: Record<string, ImportedImage>;
  /** The `src` of each prop that looks like one, but has no file. */
  copies?: Record<string, string> | undefined;
  place: Place;
  /** The page's URL path, where that is known. */
  pathname: string | undefined;
}

export interface Questions {
  tag: ImageQuestion;
  image: ImageQuestion;
  info: ImageQuestion & { location: boolean };
  asset: AssetQuestion;
  /** In dev: a response, or a part of one. It gets what a build's pass would give it. */
  page: {
    text: string;
    pathname: string;
    language: 'html' | 'xml' | 'json';
    part: 'first' | 'later' | undefined;
    isPrerendered: boolean;
  };
}

export interface Answers {
  tag: ImageElement & { /** The props that do not go to the `<img>`. */ taken: string[] };
  image: ImageResult;
  info: ImageInfo;
  asset: AssetAnswer | undefined;
  page: string;
}

export type Kind = keyof Questions;
export type Question = { [Each in Kind]: { kind: Each } & Questions[Each] }[Kind];
export type Ask = (question: Question) => Promise<Answers[Kind]>;
