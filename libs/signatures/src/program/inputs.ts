import { createHash } from 'node:crypto';
import { readFileSync, realpathSync, statSync } from 'node:fs';

/** The kinds of file system query. Each has a short answer, so that it can be cached and compared later. */
const PROBES = {
  content: (file: string): string => createHash('sha256').update(readFileSync(file)).digest('hex'),
  kind: (file: string): string => (statSync(file).isDirectory() ? 'folder' : 'file'),
  target: (file: string): string => realpathSync(file),
};

type Probe = keyof typeof PROBES;

/** A file system query and its answer, which is null if the file was not there. */
export type Input = readonly [probe: Probe, file: string, answer: string | null];

/**
 * The file system as the reader sees it. Misses are recorded too: a file that appears later can
 * change what an import resolves to.
 */
export class Inputs {
  private readonly answers = new Map<string, Input>();

  read(file: string): Buffer | undefined {
    // The file is hashed before it is read. An edit in between then invalidates the cache, instead of
    // caching an outdated result.
    return this.ask('content', file) === null ? undefined : readFileSync(file);
  }

  ask(probe: Probe, file: string): string | null {
    const key = `${probe} ${file}`;
    const input = this.answers.get(key) ?? [probe, file, answer(probe, file)];
    this.answers.set(key, input);
    return input[2];
  }

  list(): Input[] {
    return [...this.answers.values()];
  }
}

export function areCurrent(inputs: readonly Input[]): boolean {
  return inputs.every(([probe, file, recorded]) => answer(probe, file) === recorded);
}

function answer(probe: Probe, file: string): string | null {
  try {
    return PROBES[probe](file);
  } catch {
    return null;
  }
}
