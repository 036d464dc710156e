import { buildOnce, formatDiagnostics } from '@samovar/builder';
import { SamovarError, formatWarning } from '@samovar/common';
import { loadSite } from '@samovar/config';
import { encodePack, writeDurably } from '@samovar/release';
import { BUNDLE_FILE, type BundleHeader, SITE_FOLDER } from './bundle';

/** Compiles the console's pages, so that no server has to. @throws SamovarError at any error or warning */
export async function buildConsole(cacheFolder: string): Promise<void> {
  const site = await loadSite(SITE_FOLDER, { env: {}, set: { 'server.data': cacheFolder } });
  const { release, declarations, diagnostics, sources, warnings } = await buildOnce(site);
  const reports = [
    ...[...site.warnings, ...warnings].map(formatWarning),
    ...formatDiagnostics(diagnostics, sources),
  ];
  if (reports.length > 0)
    throw new SamovarError(`the console does not compile cleanly:\n${reports.join('\n')}`);

  const header: BundleHeader = { release: release.hash, declarations };
  await writeDurably(BUNDLE_FILE, encodePack('release', header, release.artifacts));
}
