// What the front and a worker may ask of each other. Everything is plain data.

import type { FoundAsset, Serving, TrafficReport } from '@samovar/cluster';
import type { SiteConfig } from '@samovar/config';
import type { Declarations } from '@samovar/runtime';
import type { Snapshot } from '@samovar/telemetry';

export interface WorkerConfig {
  readonly site: SiteConfig;
  /** The worker's number, from 1. It is absent when the edge has only one. */
  readonly worker?: number;
  /** Where it takes requests from workers with other applications. It is absent if there can be none. */
  readonly socket?: string;
}

/** The applications that a worker runs. */
export interface Applications<Release = string> {
  /** The release that carries them. It is absent for the site's own. */
  readonly release?: Release;
  /** With a release, only the built-in ones. */
  readonly declarations: Declarations;
}

export interface Route {
  readonly id: string;
  readonly hash: string;
  /** The socket of a worker that runs the release, if this one does not. */
  readonly socket?: string;
}

/** `retire` makes way for other workers, and `shut down` ends the edge. */
export type StopReason = 'retire' | 'shut down';

export interface WorkerCalls {
  /** This comes before any other call. */
  configure(config: WorkerConfig): void;
  /** Starts the plugins and applications. A worker that has none can only say 503. */
  start(applications: Applications | null): Promise<{ hasEmbeddedDatabase: boolean }>;
  /** Fetches a release from the front, by its hash, and makes it ready to serve. */
  load(release: string): Promise<void>;
  unload(release: string): void;
  /** Switches to these releases. Null says that the edge has none yet. */
  serve(serving: Serving<Route> | null): void;
  /** Opens the visitors' port and gives its URL. Requests wait until the first `serve`. */
  listen(port: number): Promise<string>;
  /** Gives what has happened since the last report. The answer also shows that the worker is not stuck. */
  report(): TrafficReport;
  measure(): Promise<Snapshot>;
  /** Finishes the requests in progress, stops the applications, and exits. */
  stop(reason: StopReason): void;
}

export type ByteRange = readonly [hash: string, start: number, end: number];

export interface FrontCalls {
  /** Gives the size of each of these artifacts, which belong to a release that the worker is loading. */
  sizesOf(hashes: readonly string[]): number[];
  /** Gives these parts of such artifacts, one after another. */
  read(ranges: readonly ByteRange[]): Uint8Array;
  /** Finds a static file of a release that the request does not run on. */
  findAsset(address: string, keptMillis: number): Promise<FoundAsset | null>;
  /** The worker has begun to stop, perhaps on a signal of its own. */
  noteStopping(): void;
  /** The worker is about to exit. */
  noteStopped(traffic: TrafficReport, metrics: Snapshot): void;
}
