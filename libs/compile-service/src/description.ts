import type { Warning } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import type { Declarations } from '@samovar/runtime';

/** The configuration and applications that the last compile read. */
export interface SiteDescription {
  readonly site: SiteConfig;
  readonly declarations: Declarations;
  readonly warnings: readonly Warning[];
}

/** A site's description, with what is needed to notice that it is out of date. */
export interface Description extends SiteDescription {
  /** The built-in declarations alone, to which a release that carries applications adds its own. */
  readonly builtins: Declarations;
  /** The files of the applications' code. */
  readonly moduleFiles: readonly string[];
  /** A hash of the configuration and of the applications' code. */
  readonly fingerprint: string;
}
