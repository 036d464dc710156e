// Builds the real image where there is neither Docker nor a registry of images, with Debian's buildah.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, mkdtempSync, renameSync } from 'node:fs';
import path from 'node:path';
import { folderWith, writeFiles } from '@samovar/testing/folders';
import { Running } from '@samovar/testing/processes';
import { REPOSITORY } from './compose-file';
import { copyContext, lastInstruction } from './image';

const BASE = lastInstruction('FROM').words[0];
const NODE_VERSION = /^node:(\d+)/.exec(BASE)![1];
const BASE_FOLDER = path.join(REPOSITORY, `.cache/base-image-${NODE_VERSION}`);

const outputOf = (command: string, ...args: string[]) =>
  execFileSync(command, args, { encoding: 'utf8' }).trim();

const npmSetting = (name: string) => outputOf('npm', 'config', 'get', name);

async function run(command: string, ...args: string[]) {
  const running = new Running(command, args);
  if ((await running.exited).code !== 0)
    throw new Error(`${command} ${args.join(' ')} failed:\n${running.output}`);
  return running.stdout.trim();
}

/** The mirror and the release from which this machine takes Debian. */
function debianSource() {
  const format = ['--format', '$(REPO_URI) $(CODENAME)'];
  const sources = outputOf('apt-get', 'indextargets', ...format, 'Label: Debian');
  // A name with a hyphen, such as bookworm-updates, is only an addition to a release.
  const [, mirror, release] = /^(\S+) ([a-z]+)$/m.exec(sources) ?? [];
  if (!mirror) throw new Error('apt knows no mirror of Debian. Run "apt-get update".');
  return { mirror, release };
}

/** Gives the base this machine's npm registry, and the authority that vouches for it. */
function configureNpm(root: string) {
  const settings = [`registry=${npmSetting('registry')}`];
  const authority = npmSetting('cafile');
  if (existsSync(authority)) {
    cpSync(authority, path.join(root, 'etc/npm-authority.pem'), { dereference: true });
    settings.push('cafile=/etc/npm-authority.pem');
  }
  writeFiles(root, { 'root/.npmrc': settings.join('\n') });
}

/** Stands for the Dockerfile's base: a minimal Debian, with Node and npm from npm's registry, and the user 1000. */
async function makeBaseFolder() {
  mkdirSync(path.dirname(BASE_FOLDER), { recursive: true });
  const root = mkdtempSync(`${BASE_FOLDER}-`);
  chmodSync(root, 0o755);
  const { mirror, release } = debianSource();
  await run('debootstrap', '--variant=minbase', '--include=libatomic1', release, root, mirror);
  const packages = [`node-linux-${process.arch}@${NODE_VERSION}`, 'npm@11'];
  // npm looks for the machine's settings under the prefix, unless it is told where they are.
  const places = ['--prefix', `${root}/usr/local`, '--globalconfig', npmSetting('globalconfig')];
  await run('npm', 'install', '--global', '--ignore-scripts', ...places, ...packages);
  await run('chroot', root, 'useradd', '--uid', '1000', '--create-home', 'node');
  configureNpm(root);
  renameSync(root, BASE_FOLDER);
}

export class Buildah {
  private readonly storage = folderWith();

  /** Builds the Dockerfile as the image `samovar`. */
  async build() {
    if (!existsSync(BASE_FOLDER)) await makeBaseFolder();
    const base = await this.call('from', 'scratch');
    await this.call('copy', base, BASE_FOLDER, '/');
    await this.call(
      'config',
      '--env',
      'PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin',
      base,
    );
    await this.call('commit', '--rm', base, BASE);

    const file = path.join(REPOSITORY, 'deploy/Dockerfile');
    const options = ['--isolation', 'chroot', '--pull-never', '--file', file, '--tag', 'samovar'];
    await this.call('build', ...options, copyContext(folderWith()));
  }

  /** Runs a script in a new container, as the image's user and with its variables, and gives what it printed. */
  async runScript(script: string) {
    const container = await this.call('from', '--pull-never', 'samovar');
    return this.call('run', '--isolation', 'chroot', container, '--', 'timeout', '180', 'sh', '-ec', script);
  }

  private call(...args: string[]) {
    const folders = ['--root', `${this.storage}/root`, '--runroot', `${this.storage}/run`];
    return run('buildah', ...folders, '--storage-driver', 'vfs', ...args);
  }
}
