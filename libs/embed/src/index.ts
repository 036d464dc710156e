export type { RenderOptions, RenderedPage, Site, SiteOptions } from './api';
export { openSite } from './open-site';
export { readReleaseFile } from './release-file';
