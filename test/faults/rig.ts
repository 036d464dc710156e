// A cluster under constant requests, whose nodes can each be cut off from Redis.

import {
  Cluster,
  type ClusterOptions,
  type Node,
  type NodeOptions,
  isNameOf,
} from '@samovar/testing/cluster';
import { type Proxy, startProxy } from '@samovar/testing/proxy';
import { VISITED_SITE, Visitors, pageAt } from '@samovar/testing/visitors';
import { eventually } from '@samovar/testing/waiting';

/** Shorter than the defaults, so that faults are noticed sooner. */
const TIMES = { 'cluster.heartbeat': '200ms', 'cluster.timeout': '2s', 'cluster.deadline': '2s' };

jest.setTimeout(180_000);

export class Rig {
  /** Of the site that the fleet should be serving. */
  live = 1;
  private written = 1;

  /** Staging and the first edge reach Redis through proxies, unless `redisUrl` says how. */
  static async start(options: ClusterOptions = {}) {
    const cluster = await Cluster.prepare({ files: VISITED_SITE, set: TIMES, ...options });
    const [stagingProxy, edgeProxy] = [
      await startProxy(cluster.redis.port),
      await startProxy(cluster.redis.port),
    ];
    const through = ({ port }: Proxy) =>
      options.redisUrl ? {} : { args: ['--redis', `redis://127.0.0.1:${port}`] };
    const startStaging = () => cluster.startStaging(through(stagingProxy));
    const [edge, otherEdge] = await Promise.all([
      cluster.startEdge(through(edgeProxy)),
      cluster.startEdge(),
      startStaging(),
    ]);
    await cluster.converged();
    const visitors = new Visitors([edge, otherEdge], true);
    return new Rig(cluster, visitors, edge, otherEdge, stagingProxy, edgeProxy, startStaging);
  }

  private constructor(
    readonly cluster: Cluster,
    readonly visitors: Visitors,
    readonly edge: Node,
    readonly otherEdge: Node,
    readonly stagingProxy: Proxy,
    readonly edgeProxy: Proxy,
    readonly startStaging: () => Promise<Node>,
  ) {}

  /** Changes every part of the page in staging's sources, and gives the new version. */
  edit() {
    this.cluster.write(pageAt(++this.written));
    return this.written;
  }

  /** Edits and publishes, which must succeed. Gives a function that tells how an edge answered. */
  async publish() {
    const version = this.edit();
    const { result, edges } = await this.cluster.publish();
    expect({ result, edges }).toMatchObject({ result: 'done' });
    this.live = version;
    return (edge: Node) => edges.find((answer) => isNameOf(edge, answer.edge))?.answer;
  }

  async statusOf(edge: Node) {
    return (await this.cluster.status()).edges.find(({ id }) => isNameOf(edge, id));
  }

  /** Starts one more edge, sees that it serves the live version, and stops it. */
  async expectNewEdgeToServe(options?: NodeOptions) {
    const edge = await this.cluster.startEdge(options);
    await eventually(async () => expect((await fetch(`${edge.opsUrl}/readyz`)).status).toBe(200));
    this.visitors.add(edge);
    await this.visitors.keepSeeing(this.live);
    await this.visitors.remove(edge);
    await edge.stop();
  }

  /** Every edge comes to the live version, a further publish reaches them all, and no request has gone wrong. */
  async expectRecovery() {
    await this.visitors.see(this.live);
    await eventually(async () => expect((await this.cluster.status()).connected).toBe(true));
    await this.cluster.converged();
    await this.publish();
    await this.visitors.see(this.live);
    await this.cluster.converged();
  }
}
