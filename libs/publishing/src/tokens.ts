// What Nest injects that is not a class.

/** The `SiteConfig` that the process started with. */
export const SITE = Symbol('site');
export const LOG = Symbol('log');
/** The `Mode`. */
export const MODE = Symbol('mode');
/** Staging's `Link` to the edges. */
export const LINK = Symbol('link');
export const OPERATORS = Symbol('operators');
