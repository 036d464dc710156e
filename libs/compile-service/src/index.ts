export { type ReleaseBundle, NO_SOURCES, changesBetween, bundleOf, summarise } from './release-bundle';
export type { SiteDescription } from './description';
export { type Finding, describeErrors, errorsOf, logFindings, placeOf } from './findings';
export { CompileQueue } from './queue/compile-queue';
export { LocalQueue } from './queue/local-queue';
export {
  type Change,
  type ChangeSummary,
  type Difference,
  type Snapshot,
  type TemplateEntry,
} from './snapshot';
export { CompileThread } from './thread/compile-thread';
export { type Description, type Selection } from './thread/compile-session';
