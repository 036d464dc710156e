export type * from './fleet';
export type * from './history';
export type * from './mode';
export type * from './operations';
export type * from './services';
export type * from './webhooks';
export type {
  Change,
  ChangeSummary,
  Difference,
  Finding,
  SiteDescription,
  Snapshot,
  TemplateEntry,
} from '@samovar/compile-service';
