// Redis, staging and edges as separate processes, started as an operator starts them.

import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import path from 'node:path';
import { settingsWithoutSite } from '@samovar/config';
import { generateKeyPair } from '@samovar/release';
import { ControlClient, type PublishRequest } from '@samovar/control';
import { type Files, folderWith, writeFiles } from './folders';
import { freePort } from './ports';
import { type Server, runSamovar, startSamovar } from './processes';
import { type RedisServer, startRedis } from './redis';
import { eventually } from './waiting';

/** Nodes start side by side, and staging may have a large site to compile. */
const START_MILLIS = 150_000;

export const TOKEN = 'a-token-for-the-tests-0123456789abcdef';

export interface NodeOptions {
  /** Given with `--set`. */
  readonly set?: Readonly<Record<string, string | number>>;
  /** Further flags. One that the cluster would give itself, such as `--data` or `--redis`, replaces that. */
  readonly args?: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
  /** A folder in place of the cluster's own, or null for none. */
  readonly site?: string | null;
  /** The `bin/samovar.js` of another checkout. */
  readonly program?: string;
}

export interface ClusterOptions extends Pick<NodeOptions, 'set' | 'env' | 'site' | 'program'> {
  readonly files?: Files;
  /** One that is running. By default the cluster starts its own. */
  readonly redis?: RedisServer;
  /** How the nodes reach it, if not by its plain URL. */
  readonly redisUrl?: string;
}

export type Node = Server & {
  /** Of `/healthz`, `/readyz` and `/metrics`. */
  readonly opsUrl: string;
};

export class Cluster {
  /** Staging's, with the templates. */
  readonly site: string;
  /** Staging's data folder. */
  readonly data = folderWith();
  readonly privateKey: string;
  readonly publicKey: string;
  /** The latest that was started. */
  staging!: Node;
  /** One for all, so that they share what is cached in it. */
  private readonly edgeSite = folderWith();
  private readonly startedEdges: Node[] = [];

  /** Starts Redis alone. */
  static async prepare(options: ClusterOptions = {}) {
    return new Cluster(options, options.redis ?? (await startRedis()), await freePort());
  }

  private constructor(
    private readonly options: ClusterOptions,
    readonly redis: RedisServer,
    readonly grpcPort: number,
  ) {
    this.site = options.site ?? folderWith(options.files);
    const { privatePem, publicPem } = generateKeyPair();
    const keys = folderWith({ 'private.pem': privatePem, 'public.pem': publicPem });
    this.privateKey = path.join(keys, 'private.pem');
    this.publicKey = path.join(keys, 'public.pem');
  }

  /** Those that have not ended. */
  get edges() {
    return this.startedEdges.filter((edge) => !edge.hasEnded);
  }

  /** Of the control API. */
  get address() {
    return `127.0.0.1:${this.grpcPort}`;
  }

  /** Changes staging's sources. */
  write(files: Files) {
    writeFiles(this.site, files);
  }

  /** Also starts it again, with the same data folder and gRPC port. Resolves once it is ready. */
  async startStaging(options: NodeOptions = {}) {
    const flags = { '--key': this.privateKey, '--grpc-port': `${this.grpcPort}`, '--data': this.data };
    const staging = await this.start(
      'staging',
      options.site === undefined ? this.site : options.site,
      flags,
      options,
    );
    await eventually(async () => {
      if (!staging.hasEnded)
        assert.equal((await fetch(`${staging.opsUrl}/readyz`)).status, 200, staging.output);
    }, START_MILLIS);
    assert(!staging.hasEnded, staging.output);
    return (this.staging = staging);
  }

  /** Its site has no templates and no static files, or is left out if null. Resolves once it listens, which may be before it has a release. */
  async startEdge(options: NodeOptions = {}) {
    const edge = await this.start(
      'edge',
      options.site === undefined ? this.siteForEdge() : options.site,
      { '--public-key': this.publicKey },
      options,
    );
    this.startedEdges.push(edge);
    return edge;
  }

  /** Runs `publish`, `status` or their kin as a command. */
  run(...args: string[]) {
    return runSamovar([...args, '--staging', this.address], {
      env: this.envOf(),
      program: this.options.program,
    });
  }

  /** Calls the control API from this process, which is much quicker than a command. */
  async call<T>(use: (client: ControlClient) => Promise<T>) {
    const client = new ControlClient(
      settingsWithoutSite({ set: { 'staging.address': this.address }, env: this.envOf() }),
    );
    return use(client).finally(() => client.close());
  }

  status() {
    return this.call((client) => client.status());
  }

  /** Writes the files, and publishes. */
  publish(files: Files = {}, request: Partial<PublishRequest> = {}) {
    this.write(files);
    return this.call((client) => client.publish(request, () => {}));
  }

  /** Waits until staging reports each running edge as healthy and on the live release, and gives that release. */
  converged() {
    return eventually(async () => {
      const { release, edges } = await this.status();
      assert(release, 'nothing has been published');
      for (const edge of this.edges) {
        const seen = edges.find(({ id }) => isNameOf(edge, id));
        assert.deepEqual([seen?.health, seen?.release], ['healthy', release], `${edge.url}\n${edge.output}`);
      }
      return release;
    });
  }

  private siteForEdge() {
    const isSource = (file: string) =>
      file.endsWith('.tea') || ['public', '.samovar'].includes(path.basename(file));
    cpSync(this.site, this.edgeSite, { recursive: true, force: false, filter: (file) => !isSource(file) });
    return this.edgeSite;
  }

  private async start(
    command: string,
    site: string | null,
    own: Record<string, string>,
    options: Omit<NodeOptions, 'site'>,
  ): Promise<Node> {
    const { args = [], set, env, program = this.options.program } = options;
    const opsPort = await freePort();
    const flags = { ...own, '--redis': this.options.redisUrl ?? this.redis.url, '--ops-port': `${opsPort}` };
    const settings = Object.entries({ ...this.options.set, ...set });
    const server = await startSamovar(
      [
        command,
        ...(site === null ? [] : [site]),
        ...Object.entries(flags).flatMap((flag) => (args.includes(flag[0]) ? [] : flag)),
        ...settings.flatMap(([key, value]) => ['--set', `${key}=${value}`]),
        ...args,
      ],
      { env: this.envOf(env), program },
      START_MILLIS,
    );
    return Object.assign(server, { opsUrl: `http://127.0.0.1:${opsPort}` });
  }

  private envOf(own?: NodeJS.ProcessEnv) {
    return { SAMOVAR_TOKEN: TOKEN, ...this.options.env, ...own };
  }
}

/** Staging knows an edge by its host's name and its port. */
export function isNameOf(edge: Server, name: string) {
  return name.endsWith(`:${new URL(edge.url).port}`);
}

/** Resolves once every edge serves the first release. Everything is stopped when the test file ends. */
export async function startCluster({ edges = 2, ...options }: ClusterOptions & { readonly edges?: number }) {
  const cluster = await Cluster.prepare(options);
  await Promise.all([cluster.startStaging(), ...Array.from({ length: edges }, () => cluster.startEdge())]);
  await cluster.converged();
  return cluster;
}
