// Adding to another package's types takes a file that is a module, which client.d.ts cannot be.
export {};

declare module 'vue' {
  interface GlobalComponents {
    ImageGen: (props: ImageGenTagProps) => never;
  }
}
