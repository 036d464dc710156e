export type * from './api';
export { type CarriedSite, carriedSite } from './carried/carried-site';
export { Host } from './host';
export { OVERLOAD_REASONS } from './overload/refusals';
export type { LoadedRelease } from './release/loaded-release';
export { ReleaseRefused } from './release/refusal';
export { type Origin, TrustedProxies } from './request/origin';
export { Mount } from './routing/mount';
export { MemorySessionStore } from './sessions/memory-store';
