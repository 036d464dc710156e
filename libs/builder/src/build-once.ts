import { SamovarError, type Warning } from '@samovar/common';
import { type SiteConfig, loadSite } from '@samovar/config';
import type { Declarations } from '@samovar/runtime';
import { type Build, Builder } from './builder';

const ATTEMPTS = 3;

export interface SingleBuild extends Build {
  readonly declarations: Declarations;
  /** Warnings about the applications and the compile cache. */
  readonly warnings: readonly Warning[];
}

/**
 * Builds a site as it is now, for a caller that will not build it again. If the configuration or an application
 * changes meanwhile, as in a checkout, it starts over.
 * @param options.isForEdges whether `release.applications` applies: a caller that runs the site itself needs no bundle
 */
export async function buildOnce(site: SiteConfig, { isForEdges = false } = {}): Promise<SingleBuild> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const builder = await Builder.open(site);
    try {
      const bundled = isForEdges ? await builder.bundleApplications() : undefined;
      const sources = await builder.readSources();
      site = await loadSite(site.root, site.options);
      if (!builder.isFor(site)) continue;
      const build = await builder.build({ ...sources, applications: bundled?.applications });
      const unsaved = await builder.saveCache();
      const warnings = [builder.warnings, bundled?.warnings ?? [], unsaved ?? []].flat();
      return { ...build, declarations: builder.declarations, warnings };
    } finally {
      await builder.close();
    }
  }
  throw new SamovarError("the site's configuration or applications keep changing", {
    remedy: 'Nothing was compiled. Try again once the checkout or copy has finished.',
  });
}
