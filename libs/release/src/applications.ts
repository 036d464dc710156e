import { SamovarError } from '@samovar/common';
import type { Declarations } from '@samovar/runtime';
import { type Artifacts, asBuffer, hashOf } from './artifacts';
import { unknownFormat } from './errors';
import { type ApplicationsEntry, hashesIn } from './manifest/manifest';
import { type Release, contentOf } from './release';

const APPLICATIONS_FORMAT = 1;

/** A site's code and configuration, as a release carries them. No path in them depends on the machine. */
export interface CarriedApplications {
  /** The body of an asynchronous function of `require` and `__samovar`: see docs/stored-formats.md. */
  readonly code: string;
  /** It has the text of the site's own modules, and not that of packages. */
  readonly sourceMap: string;
  /** The site's own keys in order, with their variables unresolved. */
  readonly configuration: readonly CarriedKey[];
  /** The site's own declarations. The server that runs them adds its built-in ones. */
  readonly declarations: Declarations;
  /** The Tea packages of `template.imports`, with which templates can be compiled against this code. */
  readonly imports: readonly string[];
  /** The packages that the server must have installed. */
  readonly external: readonly string[];
  /** The packages in `code`, each as `name@version`. */
  readonly packages: readonly string[];
}

export interface CarriedKey {
  readonly key: string;
  readonly value: string;
  readonly file: string;
  readonly line?: number;
}

/** Applications in their stored form. Structured clone can carry it. */
export interface StoredApplications {
  readonly entry: ApplicationsEntry;
  readonly artifacts: Artifacts;
}

export function encodeApplications({
  code,
  sourceMap,
  ...description
}: CarriedApplications): StoredApplications {
  const artifacts = new Map<string, Uint8Array>();
  const store = (text: string): string => {
    const bytes = new TextEncoder().encode(text);
    const hash = hashOf(bytes);
    artifacts.set(hash, bytes);
    return hash;
  };
  const entry = {
    code: store(code),
    sourceMap: store(sourceMap),
    description: store(JSON.stringify({ format: APPLICATIONS_FORMAT, ...description })),
  };
  return { entry, artifacts };
}

/** Gives undefined if the release carries no applications. */
export function applicationsOf(release: Release): StoredApplications | undefined {
  const entry = release.manifest.applications;
  return (
    entry && {
      entry,
      artifacts: new Map(hashesIn(entry).map((hash) => [hash, contentOf(release, { hash })])),
    }
  );
}

/** @throws SamovarError if they are in a later format */
export function decodeApplications({ entry, artifacts }: StoredApplications): CarriedApplications {
  const textOf = (hash: string): string => asBuffer(artifacts.get(hash)!).toString();
  const { format, ...description } = JSON.parse(textOf(entry.description)) as CarriedApplications & {
    format: unknown;
  };
  if (format !== APPLICATIONS_FORMAT) {
    throw new SamovarError(unknownFormat("the applications' bundle", format, APPLICATIONS_FORMAT).message);
  }
  return { ...description, code: textOf(entry.code), sourceMap: textOf(entry.sourceMap) };
}

export function areSameApplications(
  a: StoredApplications | undefined,
  b: StoredApplications | undefined,
): boolean {
  return hashesIn(a?.entry).join() === hashesIn(b?.entry).join();
}

/**
 * Identifies a release's code, declarations and configuration, or gives null if it carries none. Releases with
 * the same hash can run on the same started applications.
 */
export function applicationsHashOf({ manifest }: Pick<Release, 'manifest'>): string | null {
  return manifest.applications ? hashOf(hashesIn(manifest.applications).join()) : null;
}
