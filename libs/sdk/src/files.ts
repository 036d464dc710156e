/**
 * The readable files of one release: those that `files.include` matches. A path starts at the site's root, as
 * `articles/tea.md` does. Every request on a release gets the same object, so it can key a `WeakMap` of whatever
 * you derive from the files.
 */
export interface ReleaseFiles {
  /** The paths of the files in a folder and in its subfolders, sorted. By default, of all the files. */
  list(folder?: string): string[];

  /** A file's text, or null if the release has no such file. */
  read(path: string): string | null;

  /** A copy of a file's bytes, or null if the release has no such file. */
  readBytes(path: string): Uint8Array | null;
}
