import type { TemplateSignature } from '@samovar/runtime';

/** Rises when the stored form changes, or what compiled code expects of the runtime. */
export const RELEASE_FORMAT = 1;

/** What a release holds. Names come from sources, so every table is a Map. */
export interface Manifest {
  readonly escape: 'html' | 'none';
  /** By dotted name. */
  readonly templates: ReadonlyMap<string, TemplateEntry>;
  /** Static files, by decoded URL path: `/css/site.css`. */
  readonly assets: ReadonlyMap<string, AssetEntry>;
  /** The files that templates may read, by path in the site: `text/terms.md`. */
  readonly files: ReadonlyMap<string, FileEntry>;
  /** What the templates need of the server that runs them: see the runtime's `listProvided`. */
  readonly requires: readonly string[];
}

export interface TemplateEntry {
  /** Of its compiled code. */
  readonly hash: string;
  readonly signature: TemplateSignature;
  /** It can be called and forwarded to, but not requested. */
  readonly private: boolean;
}

export interface AssetEntry {
  readonly hash: string;
  readonly contentType: string;
}

export interface FileEntry {
  readonly hash: string;
}

export const TABLES = ['templates', 'assets', 'files'] as const;
export type TableName = (typeof TABLES)[number];
