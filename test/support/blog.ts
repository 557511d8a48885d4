import { solid } from './pictures.ts';
import { page, url } from './sites.ts';

export const withMdx = { imports: `import mdx from '@astrojs/mdx';`, plugins: 'mdx()' };

/** A small Astro site with a reference in every kind of place. */
export const blog = {
  'src/content.config.ts': `import { defineCollection } from 'astro:content';
    import { glob } from 'astro/loaders';
    import { z } from 'astro/zod';
    export const collections = { posts: defineCollection({
      loader: glob({ pattern: '*.{md,mdx}', base: './src/posts' }),
      schema: ({ image }) => z.object({ photo: z.string(), cover: image().optional() }),
    }) };`,
  'src/posts/cover.png': await solid(120, 60, 'navy').png().toBuffer(),
  'src/posts/plain.md': `---\nphoto: photo.jpg\ncover: ./cover.png\n---
![A picture](${url(10)}) and [a link](${url(12)})

Before <ImageGen image="photo.jpg" width="14" alt="In Markdown" /> after.

Write \`/ImageGen.ashx?image=inline-code.jpg\` or:

\`\`\`\n<ImageGen image="sample.jpg" />\n<img src="/ImageGen.ashx?image=sample.jpg">\n\`\`\`\n`,
  'src/posts/rich.mdx': `---\nphoto: other.png\n---
![A picture](${url(16)})

<ImageGen image="photo.jpg" width={18} alt={frontmatter.photo} />

\`<ImageGen image="sample.jpg" />\`\n`,
  'src/pages/imported.mdx': `import { ImageGen } from 'imagegen/components';\n\n<ImageGen image="photo.jpg" width={2 * 11} />\n`,
  'src/pages/posts/[id].astro': page(
    `<ImageGen image={post.data.photo} class="thumbnail" />
    {post.data.cover && <ImageGen image={post.data.cover} width={30} />}
    {post.data.cover && <ImageGen image={{ ...post.data.cover }} width={30} />}
    <Content />`,
    `import { getCollection, render } from 'astro:content';
    export const getStaticPaths = async () =>
      (await getCollection('posts')).map((post) => ({ params: { id: post.id }, props: { post }, cacheKey: post.digest }));
    const { post } = Astro.props;
    const { Content } = await render(post);`,
  ),
  'src/pages/index.astro': page(
    `<html><head>
    <meta property="og:image" content={new URL(card.src, Astro.site)} data-size={card.width + 'x' + card.height} />
    <script is:inline type="application/ld+json" set:html={JSON.stringify({ image: '${url(34)}' })} />
    </head><body>
    <ImageGen image="photo.jpg" class="rounded thumbnail" id="first" />
    {[36, 38].map((width) => <ImageGen image="photo.jpg" width={width} alt="In a loop" loading="eager" />)}
    <ImageGen image="photo.jpg" class="thumbnail" imageClass={false} width={40} priority />
    <img id="literal" src="${url(42)}" />
    <img id="computed" src={start + '&width=' + 44} />
    <img id="import" src={imported.src} width={imported.width} />
    <code>{start}</code><code>{'<ImageGen image="raw.jpg" />'}</code>
    <script>window.picture = '${url(48)}';</script>
    <script is:inline>window.inline = '${url(52)}';</script>
    <style>img { background: url('${url(54)}') }</style>
    </body></html>`,
    `import imported from '../assets/photo.jpg?width=46&imagegen';
    import '../site.css';
    const card = await getImage({ image: 'photo.jpg', width: 32, format: 'webp' });
    await getImage({ image: 'photo.jpg', width: 398 });
    const start = '/ImageGen.ashx?image=photo.jpg';`,
  ),
  'src/site.css': `body { background: url(${url(56)}) }`,
  'src/pages/photos.json.ts': `export const GET = () => Response.json([58].map((width) => \`${url('')}\${width}\`));`,
  'src/pages/feed.xml.ts': `export const GET = ({ site }) => new Response(\`<?xml version="1.0"?><rss>
    <enclosure url="\${site.origin}${url(60).replace('&', '&amp;')}"/>
    <a>&lt;img src=&quot;${url(62).replace('&', '&amp;amp;')}&quot;&gt;</a>
    <b><![CDATA[<img src="${url(64)}">]]></b></rss>\`);`,
  'public/old.html': `<img src="${url(66)}">`,
};
