import type { TOO_LARGE } from '../disk/file-cache';
import type { Report, StoredFile } from '../sources/sources';

export const TEMPLATE_EXTENSION = '.tea';

/** A template's bytes, or its text if it never was bytes. Undefined if it has gone since it was listed. */
export type Content = StoredFile | { readonly text: string } | typeof TOO_LARGE | undefined;

export interface Listed {
  /** Relative to the root: `news/today.tea`. */
  readonly file: string;
  readonly origin: string;
  read(maxSize: number): Content | Promise<Content>;
}

/**
 * A folder, server or coded source that has templates. If it cannot be reached it throws, so that an outage
 * is not taken for an empty site.
 */
export interface TemplateRoot {
  /**
   * Giving the same array as last time says that no template was added or removed.
   * @param isRereading the caller has only just read the site, and wants to confirm that it is holding still
   */
  list(report: Report, isRereading: boolean): readonly Listed[] | Promise<readonly Listed[]>;
  close?(): Promise<void>;
}

/** Whether a name that came from elsewhere is a plain relative path, with nothing hidden in it. */
export function isPlainPath(file: string): boolean {
  return file.split('/').every((name) => /^[^.\\\p{Cc}][^\\\p{Cc}]*$/u.test(name));
}

/** `news.today` for `news/today.tea`. */
export function templateNameOf(file: string): string {
  return file.slice(0, -TEMPLATE_EXTENSION.length).replaceAll('/', '.');
}
