import { SamovarError, type Warning, formatWarning } from '@samovar/common';
import { type SiteConfig, loadSite } from '@samovar/config';
import { type CarriedSite, Host, carriedSite, type HostOptions, type LoadedRelease } from '@samovar/host';
import type { Release } from '@samovar/release';
import type { Log } from '@samovar/sdk';
import { builtinDeclarations, readSiteDeclarations } from '@samovar/signatures';
import type { Site, SiteOptions } from './api';
import { readReleaseFile } from './release-file';

interface Prepared extends Partial<CarriedSite> {
  readonly release: Release;
  readonly declarations: HostOptions['declarations'];
  readonly warnings: readonly Warning[];
}

const CONSOLE_LOG: Log = {
  debug: () => undefined,
  info: () => undefined,
  warn: (message) => console.warn(message),
  error: (message, fields) => console.error((fields?.['err'] as Error | undefined)?.stack ?? message),
};

/** Compiles the site in a folder, or loads its built release, and starts its applications. */
export async function openSite(folder: string, options: SiteOptions = {}): Promise<Site> {
  const { set, log = CONSOLE_LOG } = options;
  const site = await loadSite(folder, { set });
  const { release, warnings, ...code } = await (options.release
    ? load(site, options.release)
    : compile(site));
  for (const warning of [...site.warnings, ...warnings]) log.warn(formatWarning(warning));

  const host = await Host.start({ site, ...code, log });
  try {
    return present(host.load(release), host);
  } catch (error) {
    await host.stop();
    throw error;
  }
}

async function load(site: SiteConfig, file: string): Promise<Prepared> {
  const release = await readReleaseFile(file, site.settings['cluster.publicKeys']);
  const builtins = builtinDeclarations();
  if (release.manifest.applications)
    return { release, warnings: [], ...(await carriedSite(release, site, builtins)) };
  const { declarations, warnings } = await readSiteDeclarations(site, builtins);
  return { release, declarations, warnings };
}

async function compile(site: SiteConfig): Promise<Prepared> {
  // A program that only loads built releases never pays for the compiler.
  const { buildOnce, formatDiagnostics } = await import('@samovar/builder');
  const build = await buildOnce(site);
  const reports = formatDiagnostics(build.diagnostics, build.sources);
  if (!build.ok) throw new SamovarError(`the site does not compile:\n${reports.join('\n')}`);
  const { release, declarations } = build;
  return { release, declarations, warnings: [...build.warnings, ...reports.map((message) => ({ message }))] };
}

function present(live: LoadedRelease, host: Host): Site {
  return {
    release: live.id,
    async render(template, args, options) {
      const { fault, ...page } = await live.render(template, args, options);
      if (fault) throw fault;
      return page;
    },
    handle: (request, response) => live.handle(request, response),
    close: () => host.stop(),
  };
}
