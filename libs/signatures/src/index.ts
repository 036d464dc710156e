export { builtinDeclarations } from './builtin-declarations';
export { readSiteDeclarations } from './site/read-site';
export type { SiteDeclarations } from './site/read-site';
