import type { Warning } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import type { Declarations } from '@samovar/runtime';

/** The configuration and applications that the last compile read. */
export interface SiteDescription {
  readonly site: SiteConfig;
  readonly declarations: Declarations;
  readonly warnings: readonly Warning[];
}
