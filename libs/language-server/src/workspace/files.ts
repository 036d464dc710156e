import { readdirSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { URI } from 'vscode-uri';

export const TEMPLATE_EXTENSION = '.tea';

/** Undefined for a document that is not on this machine's disk. */
export function fileOf(uri: string): string | undefined {
  return uri.startsWith('file:') ? URI.parse(uri).fsPath : undefined;
}

export function uriOf(file: string): string {
  return URI.file(file).toString();
}

/** The path of `file` from `folder`, with forward slashes. Undefined if it lies elsewhere. */
export function pathWithin(folder: string, file: string): string | undefined {
  const names = path.relative(folder, file).split(path.sep);
  return names[0] === '..' || path.isAbsolute(names.join(path.sep)) ? undefined : names.join('/');
}

export function isSameFile(a: string, b: string): boolean {
  return a === b || attempt(() => realpathSync(a) === realpathSync(b)) === true;
}

/** The nearest folder above a file that has a `WEB-INF`. */
export function markedRootOf(file: string): string | undefined {
  return foldersAbove(file).find((folder) =>
    attempt(() => statSync(path.join(folder, 'WEB-INF')).isDirectory()),
  );
}

/**
 * A site needs no `WEB-INF`, and then its folder is taken to be the highest one that holds a template. Outside
 * the editor's folders, the search ends at the first folder that holds none.
 */
export function guessRootOf(file: string, workspaceFolders: readonly string[]): string {
  let root = path.dirname(file);
  if (workspaceFolders.includes(root)) return root;
  for (const folder of foldersAbove(file).slice(1)) {
    if (attempt(() => readdirSync(folder))?.some((name) => name.endsWith(TEMPLATE_EXTENSION))) root = folder;
    else if (!workspaceFolders.some((each) => pathWithin(each, folder) !== undefined)) break;
    if (workspaceFolders.includes(folder)) break;
  }
  return root;
}

function foldersAbove(file: string): string[] {
  const folder = path.dirname(file);
  return folder === file ? [] : [folder, ...foldersAbove(folder)];
}

/** A file that cannot be reached is taken to be missing. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
