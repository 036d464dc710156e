export { LocalEdge } from './local-edge';
export { Recompiler } from './recompiler';
export { SitePages } from './site-pages';
export { WatchMode } from './watch-mode';
