import { type Properties, type SiteConfig, loadCarried } from '@samovar/config';
import {
  type CarriedApplications,
  type Release,
  applicationsHashOf,
  applicationsOf,
  decodeApplications,
} from '@samovar/release';
import { type Declarations, mergeDeclarations } from '@samovar/runtime';
import type { HostOptions } from '../api';
import { BundledModules } from './bundled-modules';

export type CarriedSite = Required<
  Pick<HostOptions, 'site' | 'declarations' | 'modules' | 'applicationsHash'>
>;

/**
 * What `Host.start` needs to run the applications that a release carries. That host can load every release with
 * the same `applicationsHashOf`.
 * @param machine this server's own configuration, which gives the variables and the keys about the machine
 * @param builtins this server's built-in declarations, without those of any site
 * @throws SamovarError if a package or a variable is missing here
 */
export async function carriedSite(
  release: Release,
  machine: SiteConfig,
  builtins: Declarations,
): Promise<CarriedSite> {
  const applications = decodeApplications(applicationsOf(release)!);
  const applicationsHash = applicationsHashOf(release)!;
  const modules = await BundledModules.open(applications, applicationsHash, machine.root);
  const site = await loadCarried(propertiesOf(applications, machine.root), machine, modules);
  return {
    site,
    declarations: mergeDeclarations(builtins, applications.declarations),
    modules,
    applicationsHash,
  };
}

function propertiesOf({ configuration }: CarriedApplications, base: string): Properties {
  return new Map(
    configuration.map(({ key, value, ...place }) => [key, { value, origin: { ...place, base } }]),
  );
}
