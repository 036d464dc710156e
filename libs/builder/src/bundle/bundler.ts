import type { Warning } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import { type StoredApplications, encodeApplications } from '@samovar/release';
import type { Declarations } from '@samovar/runtime';
import type { SiteDeclarations } from '@samovar/signatures';
import { carriedConfiguration } from './configuration';
import { entriesOf } from './entries';
import { BundleInputs } from './inputs';

export interface BundledApplications {
  readonly applications: StoredApplications;
  readonly warnings: readonly Warning[];
}

/** Bundles one version of a site's code and configuration, when first asked to. */
export class Bundler {
  private done?: { readonly bundled: BundledApplications; readonly inputs: BundleInputs };

  constructor(
    private readonly site: SiteConfig,
    private readonly declared: SiteDeclarations,
  ) {}

  /** Whether every file that has gone into the bundle is as it was. */
  isCurrent(): boolean {
    return this.done?.inputs.areCurrent() ?? true;
  }

  /** @throws SamovarError if the code cannot be bundled */
  async bundle(): Promise<BundledApplications> {
    if (this.done) return this.done.bundled;
    const { site } = this;
    const { own, imports } = this.declared;
    const inputs = new BundleInputs();
    const entries = entriesOf(site, own);
    const { configuration, warnings } = carriedConfiguration(site, entries.references);
    // Only a site that carries its applications pays for loading esbuild.
    const { bundleCode } = await import('./bundle-code.js');
    const { warnings: codeWarnings, ...code } = await bundleCode(site, entries.files, inputs);
    const applications = encodeApplications({
      ...code,
      configuration,
      declarations: withoutLocations(own),
      imports,
      external: [...site.settings['release.external']].sort(),
    });
    this.done = { bundled: { applications, warnings: [...warnings, ...codeWarnings] }, inputs };
    return this.done.bundled;
  }
}

/** A package's types lie wherever it was installed, and only editors need to know where. */
function withoutLocations({ forwards, ...declarations }: Declarations): Declarations {
  const portable = (key: string, value: unknown): unknown => {
    if (key === 'location') return undefined;
    return key === 'doc' && typeof value === 'string' ? value.replaceAll('\r\n', '\n') : value;
  };
  return { ...(JSON.parse(JSON.stringify(declarations, portable)) as Declarations), forwards };
}
