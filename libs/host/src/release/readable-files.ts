import { decodeText } from '@samovar/config';
import type { ReleaseFiles } from '@samovar/sdk';
import { posix } from 'node:path';

/**
 * A release's files as applications see them.
 * @param paths those of the release's table, of which `find` may hide some
 */
export function readableFiles(paths: Iterable<string>, find: (path: string) => Buffer | null): ReleaseFiles {
  const sorted = [...paths].filter((path) => find(path) !== null).sort();
  return {
    list(folder = '') {
      const prefix = normalise(`${folder}/`);
      return sorted.filter((path) => path.startsWith(prefix));
    },
    read(path) {
      const bytes = find(normalise(path));
      return bytes && decodeText(bytes).text;
    },
    readBytes(path) {
      const bytes = find(normalise(path));
      return bytes && Buffer.from(bytes);
    },
  };
}

/** A path that climbs above the root keeps its `..`, and so finds nothing. */
function normalise(path: string): string {
  return posix.normalize(`./${path.normalize()}`).replace(/^\.\//, '');
}
