import path from 'node:path';

/**
 * A file's name as a release records it, which is the same on every machine. It is relative to the site, except
 * that a package's file starts at its `node_modules`, wherever the package manager has put that.
 */
export function portablePath(file: string, root: string): string {
  const relative = path.relative(root, file).replaceAll(path.sep, '/');
  return relative.replace(/^.*\/(?=node_modules\/)/, '');
}
