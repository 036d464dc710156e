// What needs BullMQ is in `./workers`, so that `serve` does not load it.

export type { Description, SiteDescription } from './description';
export { type Finding, describeErrors, errorsOf, logFindings, placeOf } from './findings';
export { CompileQueue } from './queue/compile-queue';
export { LocalQueue } from './queue/local-queue';
export { NO_SOURCES, type ReleaseBundle, bundleOf, bundleWithoutSources, hasSources } from './release-bundle';
export { changesBetween, summarise } from './changes';
export type { Selection } from './selection';
export type { Change, ChangeSummary, Difference, Snapshot, TemplateEntry } from './snapshot';
export { CompileThread } from './thread/compile-thread';
