import type { SiteConfig } from '@samovar/config';
import type { Mode, Services } from '@samovar/publishing';
import type { Log } from '@samovar/sdk';

export interface ConsoleOptions {
  readonly site: SiteConfig;
  readonly mode: Mode;
  readonly log: Log;
  readonly services: Services;
}

/** The token by which Nest injects the `ConsoleOptions`. */
export const OPTIONS = Symbol('console options');
