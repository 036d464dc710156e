import type { SiteConfig } from '@samovar/config';
import type { Declarations } from '@samovar/runtime';

/** What a process needs to know to serve. It is plain data, so that every worker gets the same. */
export interface Plan {
  readonly site: SiteConfig;
  readonly declarations: Declarations;
  /** What staging calls the edge. */
  readonly name: string;
  /** From 1, if there are several. */
  readonly worker?: number;
}
