// Each tag is a different optional property, so plain numbers stay assignable to all of them
// while the TypeScript checker still shows Samovar which one a signature names.

/** A 32-bit whole number. Templates divide it without a remainder and print it as `3`. */
export type int = number & { readonly __int?: never };

/** A 64-bit whole number. */
export type long = bigint;

/** A single-precision real. Templates print it as `3.0`. */
export type float = number & { readonly __float?: never };

/** A double-precision real. Templates print it as `3.0`. */
export type double = number & { readonly __double?: never };
