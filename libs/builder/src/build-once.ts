import type { Warning } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import type { Declarations } from '@samovar/runtime';
import { type Build, Builder } from './builder';

export interface SingleBuild extends Build {
  readonly declarations: Declarations;
  /** Warnings about the applications' types and the compile cache. */
  readonly warnings: readonly Warning[];
}

/** Builds a site as it is now, for a caller that will not build it again. */
export async function buildOnce(site: SiteConfig): Promise<SingleBuild> {
  const builder = await Builder.open(site);
  try {
    const build = await builder.build();
    const unsaved = await builder.saveCache();
    const warnings = unsaved ? [...builder.warnings, unsaved] : builder.warnings;
    return { ...build, declarations: builder.declarations, warnings };
  } finally {
    await builder.close();
  }
}
