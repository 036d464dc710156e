import type { Asset, StoredFile, TemplateFile } from '@samovar/builder';
import type { FileEntry, StoredApplications } from '@samovar/release';
import type { TemplateSignature } from '@samovar/runtime';

/** A template's source, and what the compiler learnt of it. */
export interface TemplateEntry extends TemplateFile {
  readonly signature: TemplateSignature;
  /** The dotted names of the templates that it calls. */
  readonly calls: readonly string[];
  /** The functions and members that it uses. A function's line starts `App.name(`. */
  readonly requires: readonly string[];
  /** The template came in a release file, which has no source. Its text is then empty. */
  readonly isCompiledOnly?: true;
}

/** The sources of one compile or one release. It never changes, so it may key a `WeakMap`. */
export interface Snapshot {
  /** By dotted name. */
  readonly templates: ReadonlyMap<string, TemplateEntry>;
  /** By URL path. */
  readonly assets: ReadonlyMap<string, Asset>;
  /** What templates may read, by path in the site. */
  readonly files: ReadonlyMap<string, StoredFile>;
  readonly applications?: StoredApplications;
  /** The templates' code, by which they are compared where a source is lacking. */
  readonly compiled?: ReadonlyMap<string, FileEntry>;
}

export interface Change {
  readonly kind: 'template' | 'asset' | 'file' | 'application';
  /** Its key in the snapshots' map of that kind, or in `applicationFilesOf`. */
  readonly name: string;
  /** The path by which a partial publish selects it. */
  readonly path: string;
  readonly status: 'added' | 'modified' | 'removed';
}

export interface Difference {
  readonly before: Snapshot;
  readonly after: Snapshot;
  readonly changes: readonly Change[];
}

export interface ChangeSummary {
  readonly added: number;
  readonly modified: number;
  readonly removed: number;
  /** The paths of the first few changes. */
  readonly paths: readonly string[];
}
