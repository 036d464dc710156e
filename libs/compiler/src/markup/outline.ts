import type { DataKind } from '@samovar/runtime';

// What a template prints, with everything but the shape of its HTML left out. It is plain JSON,
// and is kept so that a caller can be followed through a template that is not compiled again.

/** A string value. A bare string is a literal, and null is markup whose content is not known. */
export type Piece =
  | string
  | null
  | { readonly data: DataKind }
  | { readonly slot: number }
  | { readonly joined: readonly Piece[] }
  | { readonly either: readonly Piece[] }
  | { readonly captured: readonly Step[] };

/** Offsets into the source. */
export type At = readonly [start: number, end: number];

export type Step =
  | { readonly print: Piece; readonly at: At }
  | { readonly set: number; readonly to: Piece }
  | { readonly branches: readonly (readonly Step[])[]; readonly at: At }
  /** A loop, or the block of a function. */
  | { readonly repeat: readonly Step[]; readonly at: At }
  | CallStep
  /** Ends a pass of a loop. */
  | 'jump'
  | 'substitute'
  /** The response is given a content type that is not markup. */
  | 'notMarkup';

export interface CallStep {
  readonly call: string;
  readonly args: readonly Piece[];
  readonly block: readonly Step[] | null;
  /** The slot that gets the result. */
  readonly into: number;
  readonly at: At;
}

export interface Outline {
  readonly parameters: readonly { readonly slot: number; readonly data: DataKind }[];
  readonly steps: readonly Step[];
  readonly result: Piece;
  readonly resultAt: At;
}
