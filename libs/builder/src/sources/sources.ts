import { CATALOGUE, type Diagnostic, type DiagnosticCode } from '@samovar/compiler';
import type { StoredApplications } from '@samovar/release';

export interface TemplateFile {
  /** Relative to its template root: `news/today.tea`. */
  readonly file: string;
  /** Where it was read: a path, a URL, or the name of a coded source. */
  readonly origin: string;
  /** Decoded, with LF line ends. */
  readonly text: string;
  /** The hash of `text`. */
  readonly hash: string;
}

export interface StoredFile {
  readonly bytes: Uint8Array;
  /** The hash of `bytes`. */
  readonly hash: string;
}

export interface Asset extends StoredFile {
  readonly contentType: string;
}

/** Everything that a release is made from, as it was at one reading. Structured clone can carry it. */
export interface Sources {
  /** By dotted name. */
  readonly templates: ReadonlyMap<string, TemplateFile>;
  /** By decoded URL path: `/css/site.css`. */
  readonly assets: ReadonlyMap<string, Asset>;
  /** What templates may read, by path in the site: `notes/terms.txt`. */
  readonly files: ReadonlyMap<string, StoredFile>;
  /** The bundled code and configuration, if the release is to carry them. */
  readonly applications?: StoredApplications;
  /** Problems with the files themselves, found before any is compiled. */
  readonly diagnostics: readonly Diagnostic[];
}

export type Report = (file: string, code: DiagnosticCode, message: string) => void;

/** A `Report` that adds to `diagnostics`. They concern whole files, and so point at the start. */
export function reportTo(diagnostics: Diagnostic[]): Report {
  return (file, code, message) => {
    const { severity } = CATALOGUE[code];
    diagnostics.push({ file, line: 1, column: 1, endLine: 1, endColumn: 1, severity, code, message });
  };
}

/** In an order that does not depend on the locale or on the file system. */
export function sortedByKey<T>(entries: Iterable<readonly [string, T]>): Map<string, T> {
  return new Map([...entries].sort(([a], [b]) => (a < b ? -1 : 1)));
}
