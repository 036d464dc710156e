import type { Serving, TrafficStatistics } from '@samovar/cluster';
import type { Settings } from '@samovar/config';
import { Host, type HostOptions, type LoadedRelease, type RequestReport } from '@samovar/host';
import { type Logs, type Tracer, startTracing } from '@samovar/telemetry';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { InFlight } from '../server/in-flight';
import { chooseRelease } from './canary';
import type { PageMetrics } from './metrics';
import { NO_RELEASE_REQUEST, answerWithoutRelease } from './no-release';
import { describeRequest } from './request-span';

export interface PagesOptions {
  readonly logs: Logs;
  readonly metrics: PageMetrics;
  readonly traffic: TrafficStatistics;
}

export type SiteOptions = Omit<HostOptions, 'log' | 'componentLog' | 'onRequest' | 'onOverload' | 'tracer'>;

/** A loaded release, or what passes its requests to another process. */
export interface ReleaseHandler extends Pick<LoadedRelease, 'id' | 'handleBare'> {
  /** The other process traces such a request, since it knows the route and makes the calls. */
  readonly isRemote?: boolean;
}

/** Runs a site's applications, answers each request from the release in force, and records it. */
export class Pages {
  private running: { readonly host: Host; readonly settings: Settings } | undefined;
  private serving: Serving<ReleaseHandler> | null = null;
  private tracer: Tracer | null = null;
  private readonly inFlight = new InFlight();

  constructor(private readonly options: PagesOptions) {}

  /** It exists once `start` has resolved. */
  get host(): Host {
    return this.running!.host;
  }

  /** @throws SamovarError */
  async start(site: SiteOptions): Promise<void> {
    const { logs, metrics } = this.options;
    const { settings } = site.site;
    const tracer = (this.tracer = await startTracing('samovar-edge', logs.log));
    const record = (report: RequestReport): void => this.recordRequest(report, settings);
    const host = await Host.start({
      ...site,
      tracer,
      log: logs.log,
      componentLog: logs.componentLog,
      onRequest: tracer ? (report) => (describeRequest(tracer, report), record(report)) : record,
      onOverload: (reason) => metrics.recordOverload(reason),
    });
    this.running = { host, settings };
  }

  serve(serving: Serving<ReleaseHandler>): void {
    const { live, canary } = (this.serving = serving);
    this.options.metrics.requests.noteReleases(canary ? [live.id, canary.release.id] : [live.id]);
  }

  /**
   * Answers a request whose body has not been read, and whose response no middleware wraps. It never throws.
   * @param chosen the release that another process has chosen for it
   */
  handle(request: IncomingMessage, response: ServerResponse, chosen?: ReleaseHandler): void {
    const { serving, tracer } = this;
    const release = chosen ?? (serving && chooseRelease(serving, request, response));
    if (tracer && !release?.isRemote)
      tracer.serve(request, response, () => this.answer(release, request, response));
    else this.answer(release, request, response);
  }

  /** Waits for the requests in progress, and stops the applications. */
  async stop(): Promise<void> {
    if (!this.running) return;
    await this.inFlight.ended(this.running.settings['server.drainTimeout']);
    await this.host.stop();
    await this.tracer?.flush();
  }

  private answer(release: ReleaseHandler | null, request: IncomingMessage, response: ServerResponse): void {
    if (release) {
      release.handleBare(request, response);
      this.inFlight.watch(response);
    } else {
      answerWithoutRelease(response);
      this.options.metrics.requests.count(NO_RELEASE_REQUEST);
    }
  }

  private recordRequest(report: RequestReport, settings: Settings): void {
    const { metrics, traffic } = this.options;
    metrics.requests.count(report);
    traffic.countRequest(settings['instrumentation.enabled'] ? report : { ...report, template: null });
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
