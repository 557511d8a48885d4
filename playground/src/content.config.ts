import { defineCollection } from 'astro:content';
import { file } from 'astro/loaders';
import { z } from 'astro/zod';

const photos = defineCollection({
  loader: file('src/content/photos.yaml'),
  schema: ({ image }) =>
    z.object({
      title: z.string(),
      alt: z.string(),
      image: image(),
      author: z.string(),
      licence: z.enum(['CC BY 4.0', 'CC0 1.0']),
    }),
});

export const collections = { photos };
