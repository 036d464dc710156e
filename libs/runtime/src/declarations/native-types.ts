import type { Real } from '../values/numbers';

// Types with which built-in functions declare the Tea types that plain TypeScript cannot name.
// The signature reader takes the Tea name from the `__tea` tag.

type Tagged<T, Name extends string> = T & { readonly __tea?: Name };

/** Tea's `T[]`, made with `teaArray`. A plain TypeScript array is a `List`. */
export type TeaArray<T> = Tagged<T[], 'array'>;

export type Collection<T = unknown> = Tagged<T[] | Set<T>, 'java.util.Collection'>;

/** Tea's `Number`: a number that remembers its kind. */
export type TeaNumber = Tagged<number | bigint | Real, 'java.lang.Number'>;

export type byte = number & { readonly __byte?: never };
