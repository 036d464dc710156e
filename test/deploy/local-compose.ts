// `docker compose` without Docker: a container is a process with a loopback address of its own. Commands,
// variables, health checks and configuration are the compose file's, with the changes that `localise` makes.
import { randomInt } from 'node:crypto';
import { mkdirSync, readdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { folderWith, writeFiles } from '@samovar/testing/folders';
import { freePort } from '@samovar/testing/ports';
import { Running } from '@samovar/testing/processes';
import { findProgram, findRedisServer } from '@samovar/testing/programs';
import { eventually } from '@samovar/testing/waiting';
import { REPOSITORY, mountsOf, read, readComposeFile } from './compose-file';
import { lastInstruction } from './image';
import { type NameServer, startNameServer } from './name-server';

/** Elsewhere, loopback has only one address. */
export const describeOnLinux = process.platform === 'linux' ? describe : describe.skip;

const PROGRAMS =
  process.platform === 'linux'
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
const SINGLE_SERVICES = ['secrets', 'redis', 'staging', 'balancer', 'prometheus'];

export interface Container {
  readonly service: string;
  readonly address: string;
  /** Stands for its file system: it has a link or a copy for each mount. */
  readonly root: string;
  process?: Running;
  isRunning: boolean;
}

const wordsOf = (command: string | string[] = []) =>
  typeof command === 'string' ? command.split(/\s+/) : command;

export class LocalCompose {
  private readonly network = `127.${randomInt(1, 255)}.${randomInt(1, 255)}`;
  private readonly containers: Container[] = [];
  private readonly volumes = new Map<string, string>();
  private readonly ports = new Map<number, number>();
  private readonly edgeList = path.join(folderWith(), 'edges.json');
  private readonly services;
  private nameServer!: NameServer;

  /** @param installation the folder that stands for the image's /opt/samovar */
  private constructor(
    private readonly installation: string,
    variables: Record<string, string>,
  ) {
    this.services = readComposeFile(variables).services;
  }

  static async open(installation: string, variables: Record<string, string> = {}) {
    const compose = new LocalCompose(installation, variables);
    for (const port of PORTS) compose.ports.set(port, await freePort());
    compose.nameServer = await startNameServer(`${compose.network}.253`, (name) => compose.addressesOf(name));
    return compose;
  }

  /** Starts these services and what they depend on, and waits until all are healthy. */
  async up(...names: string[]) {
    const started = new Map<string, Promise<Container[]>>();
    const bringUp = (name: string) => started.get(name) ?? started.set(name, startService(name)).get(name)!;
    const startService = async (name: string) => {
      const { depends_on: needs = {}, deploy } = this.services[name];
      for (const [other, { condition }] of Object.entries<{ condition: string }>(needs)) {
        await Promise.all((await bringUp(other)).map((container) => this.until(container, condition)));
      }
      return Array.from({ length: Number(deploy?.replicas ?? 1) }, () => this.add(name));
    };
    const containers = (await Promise.all(names.map(bringUp))).flat();
    await Promise.all(containers.map((container) => this.until(container, 'service_healthy')));
  }

  /** If not, Prometheus reads the edges from a file. */
  get hasSystemDns() {
    return this.nameServer.launcher !== null;
  }

  all(service: string) {
    return this.containers.filter((container) => container.service === service && container.isRunning);
  }

  url(service: string, port: number) {
    return `http://${this.all(service)[0].address}:${this.ports.get(port)}`;
  }

  volume(name: string) {
    return this.volumes.get(name) ?? this.volumes.set(name, folderWith()).get(name)!;
  }

  /** One more container of a service. `volumes` gives it other folders in place of named volumes. */
  add(service: string, volumes: Record<string, string> = {}) {
    const address = this.addressOfSingle(service) ?? `${this.network}.${100 + this.containers.length}`;
    const container: Container = { service, address, root: folderWith(), isRunning: false };
    for (const { source, target } of mountsOf(this.services[service])) {
      const place = path.join(container.root, target);
      mkdirSync(path.dirname(place), { recursive: true });
      if (!source) mkdirSync(place);
      else if (source.startsWith('./deploy/')) writeFiles(place, this.configurationIn(source, container));
      else if (source.includes('/')) symlinkSync(path.resolve(REPOSITORY, source), place);
      else symlinkSync(volumes[source] ?? this.volume(source), place);
    }
    this.containers.push(container);
    return this.start(container);
  }

  start(container: Container) {
    const { build, image, entrypoint, command } = this.services[container.service];
    const fromImage = build
      ? JSON.parse(lastInstruction('ENTRYPOINT').text)
      : image.startsWith('prom/')
        ? ['prometheus']
        : [];
    const launcher = ['balancer', 'prometheus'].includes(container.service) ? this.nameServer.launcher : null;
    // An edge is named after its host, and containers each have a host name.
    const name = container.service === 'edge' ? ['--set', `edge.name=${container.address}`] : [];
    container.process = this.spawn(
      container,
      [...(entrypoint ?? fromImage), ...wordsOf(command), ...name],
      launcher ?? [],
    );
    this.noteState(container, true);
    container.process.exited.then(() => this.noteState(container, false));
    return container;
  }

  exec(service: string, ...command: string[]) {
    return this.spawn(this.all(service)[0], command).exited;
  }

  async isHealthy(container: Container) {
    const [form, ...words] = this.services[container.service].healthcheck.test;
    return (await this.spawn(container, form === 'CMD' ? words : ['sh', '-c', ...words]).exited).code === 0;
  }

  /** @param condition as in depends_on */
  async until(container: Container, condition: string) {
    const failure = () => new Error(`${container.service} is not ${condition}:\n${this.logs()}`);
    if (condition === 'service_completed_successfully' && (await container.process!.exited).code !== 0)
      throw failure();
    if (condition !== 'service_healthy') return;
    await eventually(async () => {
      const startedAt = Date.now();
      if (!container.isRunning || (await this.isHealthy(container))) return;
      // A check is a whole process, so on a busy machine trying at full speed would starve what it checks.
      await sleep(4 * (Date.now() - startedAt) + 100);
      throw failure();
    }, START_MILLIS);
    if (!container.isRunning) throw failure();
  }

  private logs() {
    return this.containers.map(({ service, process }) => `--- ${service}\n${process!.output}`).join('');
  }

  private spawn(container: Container, words: string[], launcher: string[] = []) {
    const { build, environment } = this.services[container.service];
    const fromImage = build
      ? Object.fromEntries(lastInstruction('ENV').words.map((word) => word.split('=')))
      : {};
    const variables = Object.entries<string>({ PATH: '$PATH', ...fromImage, ...environment }).map(
      ([name, value]) => [name, this.localise(container, value).replace('$PATH', PATH)],
    );
    const env = { LD_LIBRARY_PATH, no_proxy: container.address, ...Object.fromEntries(variables) };
    const [command, ...args] = [...launcher, ...words.map((word) => this.localise(container, word))];
    return new Running(command, args, { cwd: folderWith(), env });
  }

  private configurationIn(folder: string, container: Container) {
    const names = readdirSync(path.join(REPOSITORY, folder));
    return Object.fromEntries(
      names.map((name) => [name, this.localise(container, read(`${folder}/${name}`))]),
    );
  }

  /** How what is run differs from what the files say. */
  private localise({ service, address, root }: Container, text: string) {
    const mounted = mountsOf(this.services[service]).map(({ target }) => target.split('/')[1]);
    return this.withoutSystemDns(text)
      .replace(/\b(0\.0\.0\.0|127\.0\.0\.1)\b/g, address)
      .replace(/\b[a-z]+(?=:\d{4})/g, (name) => this.addressOfSingle(name) ?? name)
      .replace(/(?<![\w.])\d{4,5}\b/g, (port) => `${this.ports.get(Number(port)) ?? port}`)
      .replace(/(?<![\w./-])\/(\w+)/g, (start, folder) => (mounted.includes(folder) ? root + start : start))
      .replace('/opt/samovar', this.installation)
      .replace('trustedProxies=private', 'trustedProxies=loopback')
      .replace(/_interval: 5s/g, '_interval: 500ms')
      .replace('@EDGE_LIST@', this.edgeList);
  }

  /** HAProxy can be told of any name server. Prometheus cannot, so it then reads the edges from a file. */
  private withoutSystemDns(text: string) {
    if (this.hasSystemDns) return text;
    const { address, port } = this.nameServer;
    return text
      .replace('parse-resolv-conf', `nameserver local ${address}:${port}`)
      .replace(/dns_sd_configs:[^]*?port: \d+/, 'file_sd_configs:\n      - files: [@EDGE_LIST@]');
  }

  private noteState(container: Container, isRunning: boolean) {
    container.isRunning = isRunning;
    const targets = this.addressesOf('edge').map((address) => `${address}:${this.ports.get(9464)}`);
    writeFileSync(`${this.edgeList}.new`, JSON.stringify([{ targets }]));
    renameSync(`${this.edgeList}.new`, this.edgeList);
  }

  private addressesOf(service: string) {
    return this.all(service).map(({ address }) => address);
  }

  private addressOfSingle(service: string) {
    return SINGLE_SERVICES.includes(service)
      ? `${this.network}.${SINGLE_SERVICES.indexOf(service) + 1}`
      : undefined;
  }
}
