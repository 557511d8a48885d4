// What `import … from 'imagegen/components'` gives.
import Component from './ImageGen.astro';
import type { ImageGenProps } from './types.ts';

export type { ImageInfo, ImageResult } from '@imagegen/core';
export { getImage, getInfo } from './runtime.ts';
export type { GetImageOptions, ImageGenProps } from './types.ts';

/** An `<img>`, or with `formats` a `<picture>`. Props that are not parameters go to the `<img>`. */
export const ImageGen = Component as (props: ImageGenProps) => unknown;
