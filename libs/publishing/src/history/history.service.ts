import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Leader } from '@samovar/cluster';
import { SerialQueue, messageOf } from '@samovar/common';
import { type ReleaseBundle, NO_SOURCES, changesBetween } from '@samovar/compile-service';
import type { SiteConfig } from '@samovar/config';
import { type Commit, releaseIdOf } from '@samovar/release';
import type { Log } from '@samovar/sdk';
import { traced } from '@samovar/telemetry';
import { LRUCache } from 'lru-cache';
import type { Activation, Difference, History, HistoryEntry, Snapshot } from '../api';
import { OperationError } from '../errors';
import { StagingRecord } from '../record/record';
import { LOG, SITE } from '../tokens';
import { previousLive, releasesToKeep } from './retention';

/** This is enough for the live release, the canary, the candidate, and a few to roll back to or compare. */
const BUNDLES_IN_MEMORY = 6;
/** The journal of candidates is rewritten only once this many of its entries are of no use. */
const SPARE_ORIGINS = 100;

/** The releases that staging keeps, and the order in which the fleet has served them. */
@Injectable()
export class HistoryService implements History, OnApplicationShutdown {
  private readonly bundles = new LRUCache<string, ReleaseBundle>({ max: BUNDLES_IN_MEMORY });
  private readonly serial = new SerialQueue();

  constructor(
    private readonly stored: StagingRecord,
    private readonly leader: Leader,
    @Inject(SITE) private readonly site: SiteConfig,
    @Inject(LOG) private readonly log: Log,
  ) {}

  /** What the fleet should be serving. */
  get current(): Activation | undefined {
    return this.stored.activations.entries.at(-1);
  }

  /** The releases that the edges have been told to serve. They differ from `current` if the record is an old backup. */
  get served(): { readonly live: string | null; readonly canary: string | null } {
    const { activation } = this.leader;
    return {
      live: activation && releaseIdOf(activation.release),
      canary: activation?.canary ? releaseIdOf(activation.canary.release) : null,
    };
  }

  get previous(): string | undefined {
    return previousLive(this.stored.activations.entries);
  }

  entries(limit = Infinity): HistoryEntry[] {
    const { entries } = this.stored.activations;
    const storedIds = new Set(this.stored.releases.ids);
    const { served } = this;
    const liveEntry = entries.findLast(({ live, canary }) => canary === null && live === served.live);
    const stateOf = (activation: Activation, release: string): HistoryEntry['state'] => {
      if (activation === liveEntry) return 'live';
      if (activation === this.current && release === served.canary) return 'canary';
      return storedIds.has(release) ? 'kept' : 'pruned';
    };
    return entries
      .slice(Math.max(0, entries.length - limit))
      .reverse()
      .map((activation) => {
        const release = activation.canary?.release ?? activation.live;
        return { ...activation, release, state: stateOf(activation, release) };
      });
  }

  async snapshot(release = this.current?.live): Promise<Snapshot> {
    return release === undefined ? NO_SOURCES : (await this.bundle(release)).snapshot;
  }

  async difference(from: string, to: string): Promise<Difference> {
    const [before, after] = [await this.snapshot(from), await this.snapshot(to)];
    return { before, after, changes: changesBetween(before, after) };
  }

  async live(): Promise<ReleaseBundle | undefined> {
    return this.current && this.bundle(this.current.live);
  }

  /** @param name a release id, or a unique prefix of one */
  async bundle(name: string): Promise<ReleaseBundle> {
    const known = this.bundles.get(this.resolve(name));
    if (known) return known;
    return this.serial.run(async () => {
      const bundle = await this.stored.releases.get(this.resolve(name), [...this.bundles.values()]);
      this.bundles.set(bundle.release.id, bundle);
      return bundle;
    });
  }

  hasBeenServed(id: string): boolean {
    return this.stored.activations.entries.some(({ live, canary }) => live === id || canary?.release === id);
  }

  isKept(id: string): boolean {
    return this.stored.releases.ids.includes(id);
  }

  /**
   * The release that was live when a candidate was last compiled, or null if none was. It is undefined for a
   * release that has been live since, and for one that 0.1.0 compiled.
   */
  baseOf(id: string): string | null | undefined {
    const origin = this.stored.candidates.entries.findLast(({ release }) => release === id);
    const lastLive = this.stored.activations.entries.findLast(({ live }) => live === id);
    if (!origin || origin.base === id) return undefined;
    return origin.sequence >= (lastLive?.sequence ?? 0) ? origin.base : undefined;
  }

  /** The commit from which a kept release was last compiled or uploaded, if that is known. */
  commitOf(id: string): Commit | undefined {
    return this.stored.candidates.entries.findLast(({ release }) => release === id)?.commit;
  }

  /** @param base the latest activation when the compile began */
  storeCandidate(bundle: ReleaseBundle, base: Activation | undefined, commit?: Commit): Promise<void> {
    const origin = {
      release: bundle.release.id,
      base: base?.live ?? null,
      sequence: base?.sequence ?? 0,
      commit,
    };
    return this.write(async () => {
      await this.stored.candidates.append(origin);
      await this.store(bundle);
    });
  }

  /** Commits an activation. Once this resolves, the fleet will serve it even if staging crashes. */
  record(activation: Activation, bundles: readonly ReleaseBundle[]): Promise<void> {
    return this.write(async () => {
      for (const bundle of bundles) if (!this.isKept(bundle.release.id)) await this.store(bundle);
      await this.stored.activations.append(activation);
    });
  }

  /** Removes old releases. It never rejects, because a failure only wastes space until the next pruning. */
  prune(): Promise<void> {
    const { releases, activations, candidates } = this.stored;
    const count = this.site.settings['cluster.retention'];
    return this.serial
      .run(async () => {
        await releases.retain(releasesToKeep(activations.entries, releases.ids, count));
        if (candidates.entries.length < releases.ids.length + SPARE_ORIGINS) return;
        const latest = new Map(candidates.entries.map((origin) => [origin.release, origin]));
        await candidates.retain(
          (origin) => this.isKept(origin.release) && latest.get(origin.release) === origin,
        );
      })
      .catch((error: unknown) => this.log.warn(`cannot prune old releases: ${messageOf(error)}`));
  }

  onApplicationShutdown(): Promise<void> {
    return this.serial.idle();
  }

  private async store(bundle: ReleaseBundle): Promise<void> {
    await traced('store', () => this.stored.releases.put(bundle));
    this.bundles.set(bundle.release.id, bundle);
  }

  private write(work: () => Promise<void>): Promise<void> {
    return this.serial.run(work).catch((cause: unknown) => {
      if (cause instanceof OperationError) throw cause;
      throw new OperationError(
        'unavailable',
        `staging cannot write to its data folder: ${messageOf(cause)}`,
        {
          remedy: 'The fleet has not changed: try again once the disk is mended.',
          cause,
        },
      );
    });
  }

  private resolve(name: string): string {
    const start = releaseIdOf(name.toLowerCase());
    const [id, ...others] = start ? this.stored.releases.ids.filter((each) => each.startsWith(start)) : [];
    if (others.length > 0) {
      throw new OperationError('invalid', `"${name}" could be release ${[id, ...others].join(' or ')}`, {
        remedy: 'Give more of its id.',
      });
    }
    if (id) return id;
    if (this.hasBeenServed(start)) {
      throw new OperationError('unknown', `release ${start} has been pruned`, {
        remedy: 'Publish its sources again; cluster.retention says how many releases are kept.',
      });
    }
    throw new OperationError('unknown', `there is no release "${name}"`, {
      remedy: '"samovar releases" lists them.',
    });
  }
}
