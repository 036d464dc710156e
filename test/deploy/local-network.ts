// Containers without an engine: each is a process with a loopback address and a folder of its own.
import { randomInt } from 'node:crypto';
import path from 'node:path';
import { folderWith } from '@samovar/testing/folders';
import { freePort } from '@samovar/testing/ports';
import { Running } from '@samovar/testing/processes';
import { type Program, findProgram, findRedisServer } from '@samovar/testing/programs';
import { lastInstruction } from './image';

const IS_LINUX = process.platform === 'linux';

/** Elsewhere, loopback has only one address. */
export const describeOnLinux = IS_LINUX ? describe : describe.skip;

const PROGRAMS: Program[] = IS_LINUX
  ? [
      findRedisServer(),
      findProgram('redis-cli', { debian: 'redis-tools' }),
      findProgram('haproxy'),
      findProgram('prometheus'),
      findProgram('wget'),
    ]
  : [];
const PATH =
  [process.execPath, ...PROGRAMS.map(({ command }) => command)].map(path.dirname).join(':') +
  `:${process.env.PATH}`;
const LD_LIBRARY_PATH = PROGRAMS.flatMap(({ env }) => env.LD_LIBRARY_PATH ?? []).join(':');

export const START_MILLIS = 240_000;
const PORTS = [6379, 8080, 8081, 9090, 9464, 50051];

export const IMAGE_ENTRYPOINT: string[] = JSON.parse(lastInstruction('ENTRYPOINT').text);
export const IMAGE_VARIABLES = Object.fromEntries(
  lastInstruction('ENV').words.map((word) => word.split('=')),
);

export interface LocalContainer {
  readonly address: string;
  /** Stands for its file system: it has a link or a copy for each mount. */
  readonly root: string;
  /** Where things are mounted in it, such as `/data`. */
  readonly mountPoints: readonly string[];
}

export class LocalNetwork {
  private readonly prefix = `127.${randomInt(1, 255)}.${randomInt(1, 255)}`;
  private readonly ports = new Map<number, number>();
  private nextHost = 100;

  private constructor(
    private readonly installation: string,
    private readonly names: readonly string[],
  ) {}

  /**
   * @param installation the folder that stands for the image's /opt/samovar
   * @param names the host names that have one fixed address each
   */
  static async open(installation: string, names: readonly string[]) {
    const network = new LocalNetwork(installation, names);
    for (const port of PORTS) network.ports.set(port, await freePort());
    return network;
  }

  /** The name's fixed address if it has one, and else a new one. */
  addressFor(name: string) {
    return `${this.prefix}.${this.names.indexOf(name) + 1 || this.nextHost++}`;
  }

  portFor(port: number) {
    return this.ports.get(port) ?? port;
  }

  url(address: string, port: number) {
    return `http://${address}:${this.portFor(port)}`;
  }

  /** Starts a command in a container. `launcher` goes before it, unchanged. */
  spawn(
    container: LocalContainer,
    words: string[],
    variables: Record<string, string>,
    launcher: string[] = [],
  ) {
    const local = Object.entries({ PATH: '$PATH', ...variables }).map(([name, value]) => [
      name,
      this.localise(container, value).replace('$PATH', PATH),
    ]);
    const env = { LD_LIBRARY_PATH, no_proxy: container.address, ...Object.fromEntries(local) };
    const [command, ...args] = [...launcher, ...words.map((word) => this.localise(container, word))];
    return new Running(command, args, { cwd: folderWith(), env });
  }

  /** How what is run differs from what the files say. */
  localise({ address, root, mountPoints }: LocalContainer, text: string) {
    const mounted = mountPoints.map((point) => point.split('/')[1]);
    return text
      .replace(/\b(0\.0\.0\.0|127\.0\.0\.1)\b/g, address)
      .replace(/\b[a-z]+(?=:\d{4})/g, (name) => (this.names.includes(name) ? this.addressFor(name) : name))
      .replace(/(?<![\w.])\d{4,5}\b/g, (port) => `${this.portFor(Number(port))}`)
      .replace(/(?<![\w./-])\/(\w+)/g, (start, folder) => (mounted.includes(folder) ? root + start : start))
      .replace('/opt/samovar', this.installation)
      .replace('trustedProxies=private', 'trustedProxies=loopback');
  }
}
