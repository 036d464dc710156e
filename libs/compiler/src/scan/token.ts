import type { Span } from '../diagnostics/source-text';

export const KEYWORDS: ReadonlySet<string> = new Set(
  'and as break call continue define else false foreach if import in isa not null or reverse template true'.split(
    ' ',
  ),
);

export type NumberValue =
  | { readonly type: 'int' | 'float' | 'double'; readonly value: number }
  | { readonly type: 'long'; readonly value: bigint };

export interface Token extends Span {
  /** `text` is a region outside the tags; `invalid` has been reported already. */
  readonly kind: 'name' | 'keyword' | 'symbol' | 'number' | 'string' | 'text' | 'invalid' | 'end';
  /** The characters of a string or text region; otherwise the token as written. */
  readonly text: string;
  readonly number?: NumberValue;
}

/** What the parser ignores and a highlighter shows. */
export interface Trivia extends Span {
  readonly kind: 'comment' | 'tag';
}
