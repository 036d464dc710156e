import { SamovarError, messageOf } from '@samovar/common';
import type { Settings } from '@samovar/config';
import { Pacer, type Release, contentOf } from '@samovar/release';
import {
  type Limits,
  Program,
  type ProgramOptions,
  type Provider,
  type Render,
  TypeRegistry,
  listProvided,
} from '@samovar/runtime';
import { type StandardLibrary, createStandardLibrary } from '@samovar/stdlib';
import type { ApplicationLinks, HostOptions } from './api';
import { httpProviders } from './builtins';
import { Components } from './components/components';
import { CodeCache } from './release/code-cache';
import { ReleaseContents } from './release/contents';
import { LoadedRelease } from './release/loaded-release';
import { checkApplications, checkRequirements } from './release/refusal';
import { type ProgramMaker, tracedPrograms } from './release/traced-program';
import { splitTarget } from './request/request';
import { HiddenTemplates } from './routing/hidden-templates';
import { Router } from './routing/router';
import { type Services, createServices } from './services';
import type { Exchange } from './serving/exchange';
import { logFault } from './serving/failures';
import { slowDown } from './serving/run-template';

/** A site's running plugins and applications, on which any number of releases can be loaded. */
export class Host {
  private readonly code = new CodeCache();
  private readonly hiddenTemplates: HiddenTemplates;

  private constructor(
    private readonly services: Services,
    private readonly components: Components,
    private readonly applicationsHash: string | undefined,
    private readonly provided: ReadonlySet<string>,
    private readonly makeProgram: ProgramMaker,
    private readonly shared: Omit<ProgramOptions, 'templates' | 'escape'>,
  ) {
    this.hiddenTemplates = new HiddenTemplates(services.mount, services.routes, services.log);
  }

  /** Starts the plugins and then the applications. @throws SamovarError */
  static async start(options: HostOptions): Promise<Host> {
    const { site, declarations, tracer } = options;
    const library = standardLibrary(site.settings);
    const services = createServices(options, pureProvidersOf(library));
    const components = await Components.start(options, services.routes);
    const makeProgram: ProgramMaker = tracer
      ? tracedPrograms(tracer, declarations)
      : (given) => new Program(given);
    return new Host(services, components, options.applicationsHash, listProvided(declarations), makeProgram, {
      providers: new Map<string, Provider<never>>([
        ...library.providers,
        ...httpProviders(),
        ...components.providers,
      ]),
      types: new TypeRegistry(declarations.types),
      dates: library.dates,
      limits: limitsOf(site.settings),
      maxResidentCode: site.settings['cache.codeSize'],
      onGuardedFault: (fault, render) => logFault(render.host as Exchange, fault, 'skipped a statement: '),
      onSlow: (render) => slowDown(render as Render<Exchange>),
    });
  }

  /** Makes a release ready to serve. Others that are loaded are not touched. @throws ReleaseRefused */
  load(release: Release): LoadedRelease {
    const contents = this.open(release);
    for (const name of this.templatesToPreload(release)) contents.preload(name);
    return this.bind(release, contents);
  }

  /** As `load`, but requests are served while `template.preload` has the templates parsed. */
  async loadGradually(release: Release): Promise<LoadedRelease> {
    const contents = this.open(release);
    const pacer = new Pacer();
    for (const name of this.templatesToPreload(release)) {
      contents.preload(name);
      if (pacer.isDue) await pacer.pause();
    }
    return this.bind(release, contents);
  }

  private open(release: Release): ReleaseContents {
    checkApplications(release, this.applicationsHash);
    checkRequirements(release, this.provided);
    return new ReleaseContents(release, this.code, this.services.settings);
  }

  private templatesToPreload({ manifest }: Release): Iterable<string> {
    return this.services.settings['template.preload'] ? manifest.templates.keys() : [];
  }

  private bind(release: Release, contents: ReleaseContents): LoadedRelease {
    const { services } = this;
    for (const [status, name] of contents.missingErrorTemplates()) {
      services.log.warn(`template.error.${status} names ${name}, which is not in the release`, {
        release: release.id,
      });
    }
    this.hiddenTemplates.warn(release.manifest.templates.keys(), (name) => contents.page(name) !== null);
    const program = this.makeProgram({
      ...this.shared,
      templates: (name) => contents.module(name),
      code: (name) => contentOf(release, release.manifest.templates.get(name)!).toString(),
      escape: release.manifest.escape === 'html',
      strict: release.manifest.strict,
      urlSchemes: release.manifest.urlSchemes,
    });
    const router = new Router(contents, services.mount, services.routes);
    return new LoadedRelease({ contents, program, router, services });
  }

  /** The templates that a URL may lead to, in order, whether or not any release has them. */
  templatesAt(url: string): string[] {
    const { mount } = this.services;
    try {
      const address = mount.locate(splitTarget(url)[0]);
      return address ? mount.templatesAt(address.path).filter((name): name is string => Boolean(name)) : [];
    } catch {
      // A malformed URL leads nowhere.
      return [];
    }
  }

  /** The console pages of the applications that have some. */
  adminLinks(): ApplicationLinks[] {
    return this.components.adminLinks();
  }

  /** Stops the applications and then the plugins. Call it once requests have drained. */
  stop(): Promise<void> {
    return this.components.stop();
  }
}

function standardLibrary(settings: Settings): StandardLibrary {
  try {
    return createStandardLibrary({
      timeZone: settings['template.timeZone'],
      locale: settings['template.locale'],
      objectCacheEntries: settings['cache.objects'],
      fragmentCacheBytes: settings['cache.fragmentsSize'],
    });
  } catch (cause) {
    throw new SamovarError(messageOf(cause), {
      remedy: 'Check template.timeZone and template.locale.',
      cause,
    });
  }
}

/** The object cache outlives a render, and may hold an application's objects. */
function pureProvidersOf({ providers }: StandardLibrary): Set<string> {
  return new Set([...providers.keys()].filter((id) => id !== 'builtin:ObjectCacheFunctions'));
}

function limitsOf(settings: Settings): Limits {
  return {
    cpuMillis: settings['limits.cpuTime'],
    wallMillis: settings['limits.wallTime'],
    outputBytes: settings['limits.outputSize'],
    valueBytes: settings['limits.valueSize'],
    callDepth: settings['limits.callDepth'],
    queries: settings['limits.queries'],
  };
}
