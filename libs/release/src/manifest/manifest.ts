import type { TemplateSignature } from '@samovar/runtime';

/** Raise this when the stored form changes, or when compiled code expects something new of the runtime. */
export const RELEASE_FORMAT = 1;

/**
 * What a release holds. Every table is a Map, because users choose the names and one could be `__proto__`.
 */
export interface Manifest {
  readonly escape: 'html' | 'none';
  /** Whether it was built with `template.strict`. */
  readonly strict?: boolean;
  /** Its `template.urlSchemes`. */
  readonly urlSchemes?: readonly string[];
  /** By dotted name. */
  readonly templates: ReadonlyMap<string, TemplateEntry>;
  /** Static files, by decoded URL path: `/css/site.css`. */
  readonly assets: ReadonlyMap<string, AssetEntry>;
  /** The files that templates may read, by path in the site: `text/terms.md`. */
  readonly files: ReadonlyMap<string, FileEntry>;
  /** Its applications, if it was built with `release.applications`. */
  readonly applications?: ApplicationsEntry;
  /** What the templates need of the server that runs them: see the runtime's `listProvided`. */
  readonly requires: readonly string[];
}

export interface TemplateEntry {
  /** The hash of the template's compiled code. */
  readonly hash: string;
  readonly signature: TemplateSignature;
  /** A private template can be called and forwarded to, but a visitor cannot request it. */
  readonly private: boolean;
}

export interface AssetEntry {
  readonly hash: string;
  readonly contentType: string;
}

export interface FileEntry {
  readonly hash: string;
}

/** The hashes of the artifacts that hold a release's applications. */
export interface ApplicationsEntry {
  readonly code: string;
  readonly sourceMap: string;
  readonly description: string;
}

export function hashesIn(entry: ApplicationsEntry | undefined): string[] {
  return entry ? [entry.code, entry.sourceMap, entry.description] : [];
}

export const TABLES = ['templates', 'assets', 'files'] as const;
export type TableName = (typeof TABLES)[number];
