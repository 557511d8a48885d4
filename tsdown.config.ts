import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: {
    index: 'packages/core/src/public.ts',
    vite: 'packages/vite/src/public.ts',
    astro: 'packages/astro/src/public.ts',
    components: 'packages/astro/src/components/public.ts',
    bin: 'packages/cli/src/bin.ts',
    // The integration hands these to Astro by their paths.
    runtime: 'packages/astro/src/components/runtime.ts',
    'dev-middleware': 'packages/astro/src/dev-middleware.ts',
    route: 'packages/astro/src/on-demand/route.ts',
    server: 'packages/astro/src/on-demand/server.ts',
  },
  copy: ['packages/astro/src/components/ImageGen.astro', 'packages/vite/client*.d.ts'],
  deps: { neverBundle: [/^virtual:/, /\.astro$/] },
  // The component's path is already right for dist.
  inputOptions: { makeAbsoluteExternalsRelative: false },
  fixedExtension: false,
  dts: true,
  logLevel: 'warn',
  checks: { pluginTimings: false },
});
