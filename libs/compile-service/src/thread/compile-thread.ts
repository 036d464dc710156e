import type { Warning } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import type { Commit } from '@samovar/release';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Description } from '../description';
import type { Finding } from '../findings';
import type { Distributor } from '../queue/compile-queue';
import type { ReleaseBundle } from '../release-bundle';
import type { Selection } from '../selection';
import { applyDelta } from './build-delta';
import type { Method } from './messages';
import type { BuildCallbacks, BuildRequest, OnProgress, ShardResult } from './requests';
import { type ArgumentOf, type ReplyOf, ThreadClient, compilerStopped } from './thread-client';

const CLOSE_MS = 1000;

export interface CompileOptions extends Pick<BuildRequest, 'isForEdges'> {
  /** The release that supplies what is not selected. */
  readonly base?: ReleaseBundle;
  /** Where a large compile can get help. */
  readonly distributor?: Distributor;
  readonly onProgress?: OnProgress;
}

export interface CompileResult {
  readonly ok: boolean;
  /** Templates that failed are missing from its release, but are in its snapshot. */
  readonly bundle: ReleaseBundle;
  readonly diagnostics: readonly Finding[];
  /** Those about the applications that it bundled. */
  readonly warnings: readonly Warning[];
  readonly commit?: Commit;
  /** How many templates could not be reused. */
  readonly compiled: number;
}

/**
 * Runs a `CompileSession` on another thread. If the thread dies, the requests under way fail, and the
 * next request starts a new one.
 */
export class CompileThread {
  private client?: ThreadClient;
  /** The last build received, against which the next one is sent as a delta. */
  private held?: { readonly id: string; readonly bundle: ReleaseBundle };
  private isClosed = false;

  constructor(private readonly site: SiteConfig) {}

  /** Opens the site early. A failure is ignored, because the next request meets it again. */
  warmUp(): void {
    this.describe().catch(() => {});
  }

  describe(): Promise<Description> {
    return this.request('describe', undefined);
  }

  /** Reloads the configuration and the applications. Gives `known` back if they have not changed. */
  async refresh(known?: Description): Promise<Description> {
    return (await this.request('refresh', known?.fingerprint)) ?? known!;
  }

  async compile(selection: Selection, options: CompileOptions = {}): Promise<CompileResult> {
    const { held } = this;
    const { base, distributor, isForEdges, onProgress = () => {} } = options;
    const request = {
      selection,
      isForEdges,
      held: held?.id,
      minToDistribute: distributor?.minTemplates ?? Infinity,
    };
    let distributing: Promise<readonly ShardResult[]> = Promise.resolve([]);
    const callbacks: BuildCallbacks = {
      onProgress,
      distribute: (batch) => (distributing = distributor!.distribute(batch, onProgress)),
    };
    // If the thread dies, the shards must still be cleared away before the next compile adds its own.
    const send = (from: BuildRequest['base']): Promise<ReplyOf<'compile'>> =>
      this.request('compile', { ...request, base: from }, callbacks).finally(() => distributing);

    let reply = await send(base && { id: base.release.id });
    if (reply.kind === 'unknown-base')
      reply = await send(base && { id: base.release.id, snapshot: base.snapshot });
    if (reply.kind !== 'built') throw new Error('the compile thread did not accept the base release');

    const { ok, delta, diagnostics, warnings, commit, compiled } = reply;
    const bundle = await applyDelta(delta.from === undefined ? undefined : held?.bundle, delta);
    this.held = { id: delta.id, bundle };
    return { ok, bundle, diagnostics, warnings, commit, compiled };
  }

  /** @param fetchSources is called only if the thread has not cached the sources with this hash */
  async compileShard(
    names: readonly string[],
    sourcesHash: string,
    fetchSources: () => Promise<Uint8Array>,
  ): Promise<ShardResult> {
    let reply = await this.request('compileShard', { names, sourcesHash });
    if (reply.kind === 'unknown-sources') {
      reply = await this.request('compileShard', { names, sourcesHash, sources: await fetchSources() });
    }
    if (reply.kind !== 'compiled') throw new Error("the compile thread did not accept the shard's sources");
    return reply.result;
  }

  saveCache(): Promise<Warning | undefined> {
    return this.request('saveCache', undefined);
  }

  /** Gives the thread a moment to finish writing its cache, and then ends it. */
  async close(): Promise<void> {
    const client = this.client?.hasEnded ? undefined : this.client;
    const closing = client && this.request('close', undefined).catch(() => {});
    this.isClosed = true;
    await Promise.race([closing, sleep(CLOSE_MS, undefined, { ref: false })]);
    await client?.terminate();
  }

  private async request<M extends Method>(
    method: M,
    argument: ArgumentOf<M>,
    callbacks?: BuildCallbacks,
  ): Promise<ReplyOf<M>> {
    if (this.isClosed) throw compilerStopped('Samovar is shutting down');
    if (!this.client || this.client.hasEnded) this.client = new ThreadClient(this.site);
    return this.client.request(method, argument, callbacks);
  }
}
