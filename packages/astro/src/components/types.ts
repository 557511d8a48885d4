import type { ImageParameters, TagOptions } from '@imagegen/core';
import type { ImageMetadata } from 'astro';
import type { HTMLAttributes } from 'astro/types';

type Picture = string | ImageMetadata | null | undefined;

/** A path in `sourceDirs`, or a picture that the site imports. */
interface Pictures {
  image?: Picture;
  altImage?: Picture;
  overlayImage?: Picture;
  overlay?: Picture;
  /** The values for `{name}` in the layers of the class. */
  fields?: Record<string, NonNullable<ImageParameters['fields']>[string] | Picture> | null | undefined;
}

export type GetImageOptions = Omit<ImageParameters, keyof Pictures> & Pictures;

/** `class` is the HTML class. Its first word that names a class of the config also selects that class. */
export type ImageGenProps = Omit<GetImageOptions, 'class'> &
  TagOptions &
  Omit<HTMLAttributes<'img'>, Exclude<keyof ImageParameters, 'class'> | keyof TagOptions | 'src' | 'srcset'>;
