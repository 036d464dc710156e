import { type Artifacts, type Release, asBuffer, sizeOf } from '@samovar/release';
import type { Link, PutOptions } from '../links/link';

/** These limit how much of the active releases each `inspect` reads back from Redis. */
const SAMPLE_ENTRIES = 100;
const SAMPLE_BYTES = 256 * 1024;

/**
 * Manages the artifacts in Redis: it stores them, repairs them, and removes those that no recent release
 * uses.
 */
export class ArtifactRepository {
  /** For each artifact that should be in Redis, the value of `commits` when a release last needed it. */
  private readonly lastNeeded = new Map<string, number>();
  private commits = 0;
  private cursor = 0;
  /**
   * How many inspections skip their sample. After a 1 MB artifact three do, which keeps the average near
   * `SAMPLE_BYTES`.
   */
  private samplesToSkip = 0;

  constructor(
    private readonly link: Link,
    private readonly retention: number,
  ) {}

  /**
   * Stores and returns the artifacts of `releases` that no active release has. A copy that is already in
   * Redis is overwritten, because it may have been altered.
   */
  async storeNew(
    releases: readonly Release[],
    activeReleases: readonly Release[],
    options: PutOptions,
  ): Promise<Artifacts> {
    const added = new Map<string, Uint8Array>();
    for (const release of releases) {
      for (const [hash, bytes] of release.artifacts) {
        if (!isIn(activeReleases, hash)) added.set(hash, bytes);
      }
    }
    await this.put(added, options);
    return added;
  }

  /** Stores the artifacts of `releases` that Redis lacks, and returns their number. */
  async storeMissing(releases: readonly Release[]): Promise<number> {
    const present = new Set(await this.link.listArtifacts());
    for (const hash of this.lastNeeded.keys()) if (!present.has(hash)) this.lastNeeded.delete(hash);
    for (const hash of present) if (isIn(releases, hash)) this.lastNeeded.set(hash, this.commits);
    const lacking = releases.flatMap(({ artifacts }) =>
      [...artifacts.keys()].filter((hash) => !present.has(hash)),
    );
    return this.repair(lacking, releases);
  }

  /** Stores again those of `hashes` that belong to `releases`, and returns their number. */
  async repair(hashes: readonly string[], releases: readonly Release[]): Promise<number> {
    const found = pick(hashes, releases);
    await this.put(found);
    return found.size;
  }

  /**
   * Checks that no artifact is missing or left over, and compares the next few with the originals. Returns
   * how many it repaired. Redis must hold no activation but the one that `releases` belong to.
   */
  async inspect(releases: readonly Release[]): Promise<number> {
    if ((await this.link.countArtifacts()) !== this.lastNeeded.size) {
      await this.removeUnlisted(releases);
      return this.storeMissing(releases);
    }
    if (this.samplesToSkip-- > 0) return 0;
    const sample = this.nextSample(releases);
    this.samplesToSkip = Math.floor(sizeOf(sample) / SAMPLE_BYTES) - 1;
    const stored = await this.link.getArtifacts([...sample.keys()]);
    const altered = [...sample].filter(([hash, bytes]) => {
      const copy = stored.get(hash);
      return !copy || !asBuffer(copy).equals(bytes);
    });
    await this.put(new Map(altered));
    return altered.length;
  }

  /**
   * Removes expired artifacts. Call it after each commit, with the active releases and any that are on offer.
   */
  async prune(needed: readonly Release[]): Promise<void> {
    this.commits++;
    for (const { artifacts } of needed)
      for (const hash of artifacts.keys()) this.lastNeeded.set(hash, this.commits);
    const old: string[] = [];
    for (const [hash, commit] of this.lastNeeded) if (commit <= this.commits - this.retention) old.push(hash);
    await this.link.removeArtifacts(old);
    for (const hash of old) this.lastNeeded.delete(hash);
  }

  /** Lets the next `inspect` remove these artifacts, unless its releases need them. */
  forget(hashes: Iterable<string>): void {
    for (const hash of hashes) this.lastNeeded.delete(hash);
  }

  /** Removes the retained releases early. A rollback uploads its release again, so only space changes. */
  removeAllBut(releases: readonly Release[]): Promise<void> {
    this.forget([...this.lastNeeded.keys()].filter((hash) => !isIn(releases, hash)));
    return this.removeUnlisted(releases);
  }

  /** Removes what a failed upload, a withdrawn offer or an earlier staging process has left. */
  private async removeUnlisted(releases: readonly Release[]): Promise<void> {
    const present = await this.link.listArtifacts();
    await this.link.removeArtifacts(
      present.filter((hash) => !this.lastNeeded.has(hash) && !isIn(releases, hash)),
    );
  }

  /** A repair goes ahead even if Redis is full, because no edge could start without it. */
  private async put(artifacts: Artifacts, options: PutOptions = { evenIfFull: true }): Promise<void> {
    await this.link.putArtifacts(artifacts, options);
    for (const hash of artifacts.keys()) this.lastNeeded.set(hash, this.commits);
  }

  private nextSample(releases: readonly Release[]): Artifacts {
    const sample = new Map<string, Uint8Array>();
    let [position, size] = [0, 0];
    for (const { artifacts } of releases) {
      for (const [hash, bytes] of artifacts) {
        if (position++ < this.cursor) continue;
        sample.set(hash, bytes);
        size += bytes.length;
        if (sample.size < SAMPLE_ENTRIES && size < SAMPLE_BYTES) continue;
        this.cursor = position;
        return sample;
      }
    }
    this.cursor = 0;
    return sample;
  }
}

function isIn(releases: readonly Release[], hash: string): boolean {
  return releases.some(({ artifacts }) => artifacts.has(hash));
}

function pick(hashes: readonly string[], releases: readonly Release[]): Artifacts {
  const found = new Map<string, Uint8Array>();
  for (const { artifacts } of releases) {
    for (const hash of hashes) if (artifacts.has(hash)) found.set(hash, artifacts.get(hash)!);
  }
  return found;
}
