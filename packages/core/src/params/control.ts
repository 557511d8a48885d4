/** How a form asks for a value. It imports nothing, as the inspector's page shares it. */
export type Control =
  /** `choices` are suggestions. */
  | { kind: 'text'; choices?: readonly string[] }
  | { kind: 'one-of' | 'any-of'; choices: readonly string[] }
  | { kind: 'number'; min?: number | undefined; max?: number | undefined }
  | { kind: 'color' | 'file' | 'prose' };
