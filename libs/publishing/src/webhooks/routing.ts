import { type Settings, settingsWithoutSite } from '@samovar/config';
import { type Release, applicationsOf, decodeApplications } from '@samovar/release';
import type { Forward } from '@samovar/runtime';

const ROUTING_KEYS = /^(server\.(contextPath|urlEndings)|template\.(default|error\..+))$/;

/** How requests come to a release's templates. */
export interface Routing {
  readonly settings: Settings;
  /** The templates to which applications forward, from paths that staging does not know. */
  readonly forwarded: readonly string[];
  /** Whether some of the settings are left for the edges to fill in. */
  readonly hasVariables: boolean;
}

/** A release that carries its applications has its own routing. Any other has staging's settings and the edges' forwards. */
export function routingOf(release: Release, settings: Settings, forwards: readonly Forward[]): Routing {
  const stored = applicationsOf(release);
  if (!stored) return { settings, forwarded: forwards.map(({ template }) => template), hasVariables: false };
  const { configuration, declarations } = decodeApplications(stored);
  const keys = configuration.filter(({ key }) => ROUTING_KEYS.test(key));
  const literal = keys.filter(({ value }) => !value.includes('${'));
  return {
    settings: settingsWithoutSite({
      set: Object.fromEntries(literal.map(({ key, value }) => [key, value])),
      env: {},
    }),
    forwarded: (declarations.forwards ?? []).map(({ template }) => template),
    hasVariables: literal.length < keys.length,
  };
}
