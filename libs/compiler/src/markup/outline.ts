import type { DataKind } from '@samovar/runtime';

// An outline is a template reduced to what affects the structure of its HTML. It is plain JSON and is
// cached, so that `MarkupFlow` can follow a call into a template without compiling that template again.

/** A string value. A bare string is a literal, and null is markup whose content is not known. */
export type Piece =
  | string
  | null
  | { readonly data: DataKind; readonly literals?: readonly string[] }
  | { readonly slot: number }
  | { readonly joined: readonly Piece[] }
  | { readonly either: readonly Piece[] }
  /** A block. A fragment is one that has been captured, as opposed to one that is passed to a template. */
  | { readonly captured: readonly Step[]; readonly isFragment?: true };

/** Offsets into the source. */
export type At = readonly [start: number, end: number];

export type Step =
  | { readonly print: Piece; readonly at: At }
  | { readonly set: number; readonly to: Piece }
  | { readonly branches: readonly (readonly Step[])[]; readonly at: At }
  /** A loop, or the block of a function. */
  | { readonly repeat: readonly Step[]; readonly at: At }
  /** Assigns a parameter's default, if the caller left out the parameter in this slot. */
  | { readonly ifOmitted: number; readonly steps: readonly Step[] }
  | CallStep
  | { readonly contentType: string }
  /** Ends a pass of a loop. */
  | 'jump'
  | 'substitute';

export interface CallStep {
  readonly call: string;
  readonly args: readonly Piece[];
  /** The positions of the parameters that are left to their defaults, if there are any. */
  readonly omitted?: readonly number[];
  readonly block: readonly Step[] | null;
  /** The slot that gets the result. */
  readonly into: number;
  readonly at: At;
}

export interface Outline {
  /** `data` is null for a parameter that takes a block. */
  readonly parameters: readonly { readonly slot: number; readonly data: DataKind | null }[];
  readonly steps: readonly Step[];
  readonly result: Piece;
  readonly resultAt: At;
}
