/** Which sources to compile. Every kind but `all` takes the remaining sources from a base release. */
export type Selection =
  | { readonly kind: 'all' }
  /** These templates, files or folders. */
  | { readonly kind: 'paths'; readonly paths: readonly string[] }
  /** These templates, by dotted name. A name that does not exist is ignored. */
  | { readonly kind: 'names'; readonly names: readonly string[] }
  /** One more template, which is in no file. */
  | { readonly kind: 'extra'; readonly name: string; readonly text: string };
