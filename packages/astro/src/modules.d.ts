declare module 'virtual:imagegen' {
  /** The name of the channel to the dev server or the build. */
  export const channel: string;
  /** Only a server's bundle has it. */
  export const loadServer: (() => Promise<import('./on-demand/server.ts').DeployedSite | undefined>) | undefined;
}

declare module '*.astro' {
  const component: unknown;
  export default component;
}
