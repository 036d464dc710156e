import { Follower, type FollowerOptions, type Serving } from '@samovar/cluster';
import type { Settings } from '@samovar/config';
import { Host, type HostOptions, type LoadedRelease, type RequestReport } from '@samovar/host';
import type { Logs } from '@samovar/telemetry';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { InFlight } from '../server/in-flight';
import { chooseRelease } from './canary';
import type { EdgeMetrics } from './metrics';
import { NO_RELEASE_REQUEST, answerWithoutRelease } from './no-release';

type FollowOptions = FollowerOptions<LoadedRelease>;

export interface EdgeOptions
  extends
    Omit<HostOptions, 'log' | 'componentLog' | 'onRequest' | 'onOverload'>,
    Pick<FollowOptions, 'link' | 'keys' | 'name' | 'worker' | 'cacheFile' | 'onSwitch'> {
  readonly logs: Logs;
  readonly metrics?: EdgeMetrics;
  /** Whether the edge sends its log lines to staging with its heartbeats. The default is true. */
  readonly forwardsLogs?: boolean;
}

/** Runs a site's applications and serves whichever release the cluster has activated. The caller owns the port. */
export class Edge {
  private readonly settings: Settings;
  private readonly follower: Follower<LoadedRelease>;
  private readonly inFlight = new InFlight();
  private readonly stopForwarding: (() => void) | null;

  /** Resolves after a first attempt to get a release. If that fails, the edge keeps trying. */
  static async start(options: EdgeOptions): Promise<Edge> {
    const { log, componentLog } = options.logs;
    const host = await Host.start({
      ...options,
      log,
      componentLog,
      onRequest: (report) => edge.recordRequest(report),
      onOverload: (reason) => options.metrics?.recordOverload(reason),
    });
    const edge = new Edge(host, options);
    await edge.follower.start();
    return edge;
  }

  private constructor(
    readonly host: Host,
    private readonly options: EdgeOptions,
  ) {
    const { site, logs, metrics, link, onSwitch, forwardsLogs = true } = options;
    this.settings = site.settings;
    this.follower = new Follower({
      ...options,
      settings: site.settings,
      log: logs.log,
      load: (release) => host.load(release),
      onRefusal: (refusal) => metrics?.recordRefusal(refusal),
      onSwitch(serving) {
        metrics?.recordSwitch(serving);
        onSwitch?.(serving);
      },
    });
    metrics?.watch(this.follower, link);
    const { traffic } = this.follower;
    this.stopForwarding = forwardsLogs ? logs.subscribe((event) => traffic.addLogEvent(event)) : null;
  }

  /** The releases in force, or null until the first one arrives. */
  get serving(): Serving<LoadedRelease> | null {
    return this.follower.serving;
  }

  /** Answers a request whose body has not been read, and whose response no middleware wraps. It never throws. */
  handle(request: IncomingMessage, response: ServerResponse): void {
    const { serving } = this.follower;
    if (serving) {
      chooseRelease(serving, request, response).handleBare(request, response);
      this.inFlight.watch(response);
    } else {
      answerWithoutRelease(response);
      this.options.metrics?.requests.count(NO_RELEASE_REQUEST);
    }
  }

  /** Leaves the cluster, waits for its requests, and stops the applications. The link stays open. */
  async stop(): Promise<void> {
    await Promise.all([this.follower.stop(), this.inFlight.ended(this.settings['server.drainTimeout'])]);
    this.stopForwarding?.();
    await this.host.stop();
  }

  private recordRequest(report: RequestReport): void {
    const { settings } = this;
    this.options.metrics?.requests.count(report);
    this.follower.traffic.countRequest(
      settings['instrumentation.enabled'] ? report : { ...report, template: null },
    );
    if (settings['log.requests']) this.logRequest(report);
  }

  /** The query is left out, since it may hold secrets. */
  private logRequest(report: RequestReport): void {
    const { request, release, method, path, template, action, status, bytes, millis } = report;
    this.options.logs.log.info(`${method} ${path} ${status}`, {
      requestId: request.getId(),
      release,
      method,
      path,
      template: template ?? undefined,
      action: action ?? undefined,
      status,
      bytes,
      millis: Number(millis.toFixed(3)),
    });
  }
}
