// Nest injects these values by token, because they are not instances of a class.

/** The `SiteConfig` that the process started with. */
export const SITE = Symbol('site');
/** The process's `Log`. */
export const LOG = Symbol('log');
/** The `Mode`, which tells `staging` from `serve`. */
export const MODE = Symbol('mode');
/** Staging's `Link` to the edges. */
export const LINK = Symbol('link');
