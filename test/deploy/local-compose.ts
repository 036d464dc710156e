// `docker compose` without Docker. Commands, variables, health checks and configuration are the compose file's,
// with the changes that `localise` makes.
import { mkdirSync, readdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { folderWith, writeFiles } from '@samovar/testing/folders';
import type { Running } from '@samovar/testing/processes';
import { eventually } from '@samovar/testing/waiting';
import { REPOSITORY, mountsOf, read, readComposeFile } from './compose-file';
import {
  IMAGE_ENTRYPOINT,
  IMAGE_VARIABLES,
  type LocalContainer,
  LocalNetwork,
  START_MILLIS,
} from './local-network';
import { type NameServer, startNameServer } from './name-server';

const SINGLE_SERVICES = ['secrets', 'redis', 'staging', 'balancer', 'prometheus'];

export interface Container extends LocalContainer {
  readonly service: string;
  process?: Running;
  isRunning: boolean;
}

const wordsOf = (command: string | string[] = []) =>
  typeof command === 'string' ? command.split(/\s+/) : command;

export class LocalCompose {
  private readonly containers: Container[] = [];
  private readonly volumes = new Map<string, string>();
  private readonly edgeList = path.join(folderWith(), 'edges.json');
  private readonly services;
  private nameServer!: NameServer;

  private constructor(
    private readonly network: LocalNetwork,
    variables: Record<string, string>,
  ) {
    this.services = readComposeFile(variables).services;
  }

  /** @param installation the folder that stands for the image's /opt/samovar */
  static async open(installation: string, variables: Record<string, string> = {}) {
    const network = await LocalNetwork.open(installation, SINGLE_SERVICES);
    const compose = new LocalCompose(network, variables);
    compose.nameServer = await startNameServer(network.addressFor('names'), (name) =>
      compose.addressesOf(name),
    );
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
    return this.network.url(this.all(service)[0].address, port);
  }

  volume(name: string) {
    return this.volumes.get(name) ?? this.volumes.set(name, folderWith()).get(name)!;
  }

  /** One more container of a service. `volumes` gives it other folders in place of named volumes. */
  add(service: string, volumes: Record<string, string> = {}) {
    const mounts = mountsOf(this.services[service]);
    const container: Container = {
      service,
      address: this.network.addressFor(service),
      root: folderWith(),
      mountPoints: mounts.map(({ target }) => target),
      isRunning: false,
    };
    for (const { source, target } of mounts) {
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
    const fromImage = build ? IMAGE_ENTRYPOINT : image.startsWith('prom/') ? ['prometheus'] : [];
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
    return this.network.spawn(container, words, { ...(build && IMAGE_VARIABLES), ...environment }, launcher);
  }

  private configurationIn(folder: string, container: Container) {
    const names = readdirSync(path.join(REPOSITORY, folder));
    return Object.fromEntries(
      names.map((name) => [name, this.localise(container, read(`${folder}/${name}`))]),
    );
  }

  private localise(container: Container, configuration: string) {
    return this.network
      .localise(container, this.withoutSystemDns(configuration))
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
    const targets = this.addressesOf('edge').map((address) => `${address}:${this.network.portFor(9464)}`);
    writeFileSync(`${this.edgeList}.new`, JSON.stringify([{ targets }]));
    renameSync(`${this.edgeList}.new`, this.edgeList);
  }

  private addressesOf(service: string) {
    return this.all(service).map(({ address }) => address);
  }
}
