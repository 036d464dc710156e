import { messageOf } from '@samovar/common';
import { type Artifacts, type Release, intactArtifacts, loadRelease, releaseIdOf } from '@samovar/release';
import type { Link } from '../links/link';
import { sourceOf } from './artifact-source';
import { Refused, StartFailed, asRefused } from './refusals';

const START_RETRY_MILLIS = 10_000;

export interface CachedRelease<T> {
  readonly release: Release;
  readonly loaded: T;
}

export interface ReleaseLoader<T> {
  /**
   * Makes a verified release ready to serve. If it throws, the edge refuses the release with that message.
   */
  readonly load: (release: Release) => T | Promise<T>;
  /** Called for a loaded release that is neither served nor on offer any more. */
  readonly unload?: (loaded: T) => void;
}

/** The releases that an edge holds in memory: those it serves, and those it has been offered. */
export class ReleaseCache<T> {
  private readonly held = new Map<string, CachedRelease<T>>();
  private lastDamage: { readonly hash: string; readonly refused: Refused } | null = null;

  constructor(
    private readonly link: Link,
    private readonly loader: ReleaseLoader<T>,
  ) {}

  get releases(): Release[] {
    return [...this.held.values()].map(({ release }) => release);
  }

  /**
   * Returns a release, verified and loaded by the host. It fetches only the artifacts that are neither in a
   * cached release nor in `supplied`.
   * @throws Refused, or the link's error
   */
  async get(hash: string, supplied: Artifacts): Promise<CachedRelease<T>> {
    const held = this.held.get(hash);
    if (held) return held;
    await this.checkIfRepaired(hash, supplied);

    const source = sourceOf(this.link, supplied);
    const release = await loadRelease(hash, source, this.releases).catch((error: unknown) => {
      const refused = asRefused(error, releaseIdOf(hash));
      if (refused instanceof Refused && refused.damaged.length > 0) this.lastDamage = { hash, refused };
      throw refused;
    });
    try {
      const cached = { release, loaded: await this.loader.load(release) };
      this.held.set(hash, cached);
      return cached;
    } catch (error) {
      const refused = new Refused('incompatible', messageOf(error), release.id);
      if (error instanceof StartFailed) refused.retryAt = performance.now() + START_RETRY_MILLIS;
      throw refused;
    }
  }

  keepOnly(hashes: readonly (string | undefined)[]): void {
    for (const [hash, { loaded }] of this.held) {
      if (hashes.includes(hash)) continue;
      this.held.delete(hash);
      this.loader.unload?.(loaded);
    }
  }

  /**
   * Throws the last refusal again unless the release has been repaired. It fetches one damaged artifact to
   * find out, so that an edge waiting for the repair does not download the whole site at every heartbeat.
   */
  private async checkIfRepaired(hash: string, supplied: Artifacts): Promise<void> {
    if (this.lastDamage?.hash !== hash) return;
    const { refused } = this.lastDamage;
    const probe = refused.damaged.slice(0, 1);
    const fetched = await sourceOf(this.link, supplied)(probe, 'contents');
    if ((await intactArtifacts(probe, fetched)).size === 0) throw refused;
    this.lastDamage = null;
  }
}
