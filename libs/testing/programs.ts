import { execFileSync } from 'node:child_process';
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
} from 'node:fs';
import path from 'node:path';

const CACHE = path.resolve(__dirname, '../../.cache/programs');
const SYSTEM_FOLDERS = ['/usr/bin', '/usr/sbin'];

export interface Program {
  readonly command: string;
  /** What to run it with. */
  readonly env: NodeJS.ProcessEnv;
}

export interface Whereabouts {
  /** Debian's package. By default it has the program's name. */
  readonly debian?: string;
  /** Packages that must be unpacked beside it even if they are installed, because it links into them. */
  readonly companions?: readonly string[];
  /** Homebrew's formula. By default it has the package's name. */
  readonly brew?: string;
  /** Where else the package puts programs. One segment of each may be `*`, for a version. */
  readonly folders?: readonly string[];
}

/**
 * A program from PATH, or else from Debian's package, which is unpacked into .cache/ without root.
 * Fetching may be slow, so call this at the top of a test file, where no time limit applies.
 */
export function findProgram(
  name: string,
  { debian = name, companions = [], brew = debian, folders = [] }: Whereabouts = {},
): Program {
  const places = [...folders, ...SYSTEM_FOLDERS];
  const installed = search(name, [...(process.env.PATH ?? '').split(path.delimiter), ...places]);
  if (installed) return { command: installed, env: process.env };

  const root = path.join(CACHE, debian);
  try {
    if (!existsSync(root)) unpack([debian, ...companions], root);
    const command = search(
      name,
      places.map((folder) => root + folder),
    );
    if (!command) throw new Error(`the package ${debian} has no ${name}`);
    return { command, env: { ...process.env, LD_LIBRARY_PATH: libraryFolders(root).join(':') } };
  } catch (cause) {
    throw new Error(
      `The tests need ${name}, and could not fetch it. Install it: ${installCommand(debian, brew)}`,
      { cause },
    );
  }
}

export function findRedisServer(): Program {
  return findProgram('redis-server', { companions: ['redis-tools'], brew: 'redis' });
}

/** Some libraries keep others in a folder of their own, and look for it where it would be installed. */
function libraryFolders(root: string) {
  const files = readdirSync(root, { recursive: true, withFileTypes: true });
  const libraries = files.filter(({ name }) => /^lib.*\.so(\.\d+)*$/.test(name));
  return [...new Set(libraries.map(({ parentPath }) => parentPath))];
}

function search(name: string, folders: readonly string[]) {
  return folders
    .flatMap(expand)
    .map((folder) => path.join(folder, name))
    .find(isExecutable);
}

function expand(pattern: string): string[] {
  const [before, after] = pattern.split('/*') as [string, string?];
  if (after === undefined) return [pattern];
  if (!existsSync(before)) return [];
  const folders = readdirSync(before, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders.map(({ name }) => `${before}/${name}${after}`).reverse();
}

function isExecutable(file: string) {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Test files run in parallel, so the package is unpacked aside and then moved into place. */
function unpack(packages: readonly string[], root: string) {
  mkdirSync(CACHE, { recursive: true });
  const work = mkdtempSync(`${root}-`);
  const run = (command: string, ...args: string[]) =>
    execFileSync(command, args, {
      cwd: work,
      encoding: 'utf8',
      stdio: 'pipe',
      env: { ...process.env, LC_ALL: 'C' },
    });
  const download = (...options: string[]) => {
    const plan = run(
      'apt-get',
      ...options,
      '--simulate',
      '--no-install-recommends',
      '--reinstall',
      'install',
      ...packages,
    );
    run('apt-get', ...options, 'download', ...[...plan.matchAll(/^Inst (\S+)/gm)].map((match) => match[1]!));
  };

  try {
    try {
      download();
    } catch {
      // The machine's package lists are missing or stale, and only root can update those.
      mkdirSync(`${work}/lists/partial`, { recursive: true });
      const ownLists = ['-o', `Dir::State::Lists=${work}/lists`, '-o', `Dir::Cache=${work}`];
      run('apt-get', ...ownLists, 'update');
      download(...ownLists);
    }
    for (const file of readdirSync(work)) if (file.endsWith('.deb')) run('dpkg', '-x', file, 'root');
    renameSync(`${work}/root`, root);
  } catch (error) {
    if (!existsSync(root)) throw error;
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

function installCommand(debian: string, brew: string) {
  if (process.platform === 'darwin') return `brew install ${brew}`;
  if (process.platform === 'win32') return `run the tests under WSL, after sudo apt-get install ${debian}`;
  if (search('dnf', SYSTEM_FOLDERS)) return `sudo dnf install ${brew}`;
  if (search('pacman', SYSTEM_FOLDERS)) return `sudo pacman -S ${brew}`;
  if (search('apk', ['/sbin'])) return `sudo apk add ${brew}`;
  return `sudo apt-get install ${debian}`;
}
