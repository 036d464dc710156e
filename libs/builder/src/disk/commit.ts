import { type SiteConfig, dataFolder } from '@samovar/config';
import type { Commit } from '@samovar/release';
import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { repositoryOf } from './git';
import { isWithin } from './privacy';

const TIMEOUT_MILLIS = 3000;

/**
 * The commit of the work tree around a site. It is dirty if a tracked file has changed anywhere, or the site has
 * a file that git neither tracks nor ignores. It never rejects: without git there is simply no commit.
 */
export async function commitOf(site: SiteConfig): Promise<Commit | undefined> {
  const git = async (...args: string[]): Promise<string> => {
    const options = { cwd: site.root, timeout: TIMEOUT_MILLIS, maxBuffer: Infinity };
    return (await promisify(execFile)('git', ['--no-optional-locks', ...args], options)).stdout;
  };
  try {
    if (!repositoryOf(site.root)) return undefined;
    const [status, untracked] = await Promise.all([
      git('status', '--porcelain=v2', '--branch', '--no-ahead-behind', '--untracked-files=no'),
      git(
        'ls-files',
        '-z',
        '--others',
        '--exclude-standard',
        '--exclude=node_modules',
        '--exclude=.samovar',
        '--exclude=*.release',
      ),
    ]);
    const id = /^# branch\.oid ([0-9a-f]+)$/m.exec(status)?.[1];
    const isSource = (file: string): boolean =>
      file !== '' && !isWithin(dataFolder(site), path.join(site.root, file));
    return id
      ? { id, isDirty: /^[^#]/m.test(status.trim()) || untracked.split('\0').some(isSource) }
      : undefined;
  } catch {
    return undefined;
  }
}
