import path from 'node:path';
import { url } from './sites.ts';

/** The same in each language: a URL, a URL in code, a tag with dynamic attributes, and a code sample. */
export const components = {
  'src/Card.tsx': `import { useState } from 'react';
    export default function Card({ label = 'none', passed }: { label?: string; passed?: string }) {
      const [count, setCount] = useState(0);
      return <div id="react">
        <img src="${url(10).replace('&', '&amp;')}" /><img src={'${url(12)}'} />{passed && <img src={passed} />}
        <ImageGen image="photo.jpg" width={14} className="round" alt={label + count} onClick={() => setCount(1)} />
        <code>/ImageGen.ashx?image=sample.jpg</code>
      </div>;
    }`,
  'src/Card.vue': `<script setup lang="ts">
    const { label } = defineProps<{ label: string }>();
    const inCode: string = '${url(22)}';
    </script>
    <template><div id="vue">
      <img src="${url(20)}"><img :src="inCode">
      <ImageGen v-if="label" image="photo.jpg" :max-width="24" class="round" :alt="label" />
      <code>/ImageGen.ashx?image=sample.jpg</code>
    </div></template>
    <style scoped>div { background: url('${url(26)}') }</style>`,
  'src/Card.svelte': `<script lang="ts">
    let { label }: { label: string } = $props();
    const inCode: string = '${url(32)}';
    </script>
    <div id="svelte">
      <img src="${url(30)}" alt=""><img src={inCode} alt="">
      {#if label}<ImageGen image="photo.jpg" width={34} class="round" alt="{label}" />{/if}
      <code>/ImageGen.ashx?image=sample.jpg</code>
    </div>
<style>div { background: url('${url(36)}') }</style>`,
};

export const withFrameworks = {
  imports: `import vue from '@vitejs/plugin-vue'; import { svelte } from '@sveltejs/vite-plugin-svelte';`,
  plugins: 'vue(), svelte({ configFile: false })',
};

/** Mounts the three in a page of a Vite site. */
export const app = {
  ...components,
  'index.html': `<link rel="icon" href="data:,"><div id="a"></div><div id="b"></div><div id="c"></div><script type="module" src="/src/main.js"></script>`,
  'src/main.js': `import { createElement } from 'react';
    import { createRoot } from 'react-dom/client';
    import { mount } from 'svelte';
    import { createApp } from 'vue';
    import Svelte from './Card.svelte';
    import React from './Card.tsx';
    import Vue from './Card.vue';
    createRoot(document.querySelector('#a')).render(createElement(React, { label: 'dynamic' }));
    createApp(Vue, { label: 'dynamic' }).mount('#b');
    mount(Svelte, { target: document.querySelector('#c'), props: { label: 'dynamic' } });`,
  'tsconfig.json': '{ "compilerOptions": { "jsx": "react-jsx", "verbatimModuleSyntax": true } }',
};

export const withReact = {
  imports: `import react from '@astrojs/react';`,
  plugins: 'react()',
  // A fixture's packages are links into the checkout.
  config: `vite: { server: { fs: { allow: ['.', ${JSON.stringify(path.join(import.meta.dirname, '../..'))}] } } }`,
};

export const islands = {
  'src/Card.tsx': components['src/Card.tsx'],
  'src/pages/index.astro': `---\nimport Card from '../Card.tsx';\n---
    <html><head><link rel="icon" href="data:," /></head><body>
    <Card client:load label="hydrated" passed={'/ImageGen.ashx?image=photo.jpg&width=' + 40} />
    <Card client:only="react" label="only" passed="${url(42)}" />
    </body></html>`,
};
