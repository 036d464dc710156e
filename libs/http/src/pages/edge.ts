import { Follower, type FollowerMetrics, type FollowerOptions, type Serving } from '@samovar/cluster';
import type { Host, LoadedRelease } from '@samovar/host';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Pages, type PagesOptions, type SiteOptions } from './pages';

export interface EdgeOptions
  extends
    SiteOptions,
    Omit<PagesOptions, 'traffic'>,
    Pick<FollowerOptions<unknown>, 'link' | 'keys' | 'name'> {
  readonly followerMetrics: FollowerMetrics;
}

/** A whole edge within one process, as `serve` runs it. The caller owns the port. */
export class Edge {
  private constructor(
    private readonly pages: Pages,
    private readonly follower: Follower<LoadedRelease>,
  ) {}

  /** Resolves after a first attempt to get a release. If that fails, the edge keeps trying. */
  static async start(options: EdgeOptions): Promise<Edge> {
    const { site, logs, link, followerMetrics } = options;
    const follower: Follower<LoadedRelease> = new Follower({
      ...options,
      settings: site.settings,
      log: logs.log,
      load: (release) => pages.host.load(release),
      activate: (serving) => pages.serve(serving),
      onRefusal: (refusal) => followerMetrics.recordRefusal(refusal),
      onSwitch: (serving) => followerMetrics.recordSwitch(serving),
    });
    const pages = new Pages({ ...options, traffic: follower.traffic });
    await pages.start({ ...options, findAsset: (...wanted) => follower.assets.find(...wanted) });
    followerMetrics.watch(follower, link);
    await follower.start();
    return new Edge(pages, follower);
  }

  get host(): Host {
    return this.pages.host;
  }

  /** The releases in force, or null until the first one arrives. */
  get serving(): Serving<LoadedRelease> | null {
    return this.follower.serving;
  }

  /** Answers a request whose body has not been read, and whose response no middleware wraps. It never throws. */
  handle(request: IncomingMessage, response: ServerResponse): void {
    this.pages.handle(request, response);
  }

  /** Leaves the cluster, waits for its requests, and stops the applications. The link stays open. */
  async stop(): Promise<void> {
    await Promise.all([this.follower.stop(), this.pages.stop()]);
  }
}
