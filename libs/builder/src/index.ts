export { type SingleBuild, buildOnce } from './build-once';
export { type Build, Builder, type Checked } from './builder';
export { commitOf } from './disk/commit';
export { formatDiagnostics } from './format-diagnostics';
export { templateNameOf } from './roots/root';
export { overlaySources } from './sources/overlay';
export type { Asset, Sources, StoredFile, TemplateFile } from './sources/sources';
export { createTemplateServer } from './template-server';
export { type Change, type SiteWatcher, watchSite } from './watch';
