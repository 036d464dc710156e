import { type Artifacts, type Release, asBuffer, sizeOf } from '@samovar/release';
import type { Link } from '../links/link';

/** How much of the releases in force each `inspect` reads back. */
const SAMPLE_ENTRIES = 100;
const SAMPLE_BYTES = 256 * 1024;

/** The artifacts in Redis: stores them, mends them, and removes those that no recent release uses. */
export class Depot {
  /** For each artifact that should be there, the number of commits when it was last needed. */
  private readonly lastNeeded = new Map<string, number>();
  private commits = 0;
  private cursor = 0;
  /** How many inspections go without a sample, to make up for a large artifact. */
  private rests = 0;

  constructor(
    private readonly link: Link,
    private readonly retention: number,
  ) {}

  /** Stores and gives what `releases` add to those in force. What may be there already is not trusted. */
  async stock(releases: readonly Release[], inForce: readonly Release[]): Promise<Artifacts> {
    const added = new Map<string, Uint8Array>();
    for (const release of releases) {
      for (const [hash, bytes] of release.artifacts) {
        if (!inForce.some(({ artifacts }) => artifacts.has(hash))) added.set(hash, bytes);
      }
    }
    await this.put(added);
    return added;
  }

  /** Stores whatever of `releases` Redis lacks, and gives how much that was. */
  async restock(releases: readonly Release[]): Promise<number> {
    const present = new Set(await this.link.listArtifacts());
    for (const hash of this.lastNeeded.keys()) if (!present.has(hash)) this.lastNeeded.delete(hash);
    // What an earlier staging left goes at the next commit. Given a full term, it could outlast every restart.
    const lapsing = this.commits + 1 - this.retention;
    for (const hash of present) {
      if (releases.some(({ artifacts }) => artifacts.has(hash))) this.lastNeeded.set(hash, this.commits);
      else if (!this.lastNeeded.has(hash)) this.lastNeeded.set(hash, lapsing);
    }
    const lacking = releases.flatMap(({ artifacts }) =>
      [...artifacts.keys()].filter((hash) => !present.has(hash)),
    );
    return this.mend(lacking, releases);
  }

  /** Stores these again, as far as they belong to `releases`, and gives how many did. */
  async mend(hashes: readonly string[], releases: readonly Release[]): Promise<number> {
    const found = pick(hashes, releases);
    await this.put(found);
    return found.size;
  }

  /** Looks for losses, and compares the next few artifacts with the originals. Gives how many it mended. */
  async inspect(releases: readonly Release[]): Promise<number> {
    if ((await this.link.countArtifacts()) !== this.lastNeeded.size) return this.restock(releases);
    if (this.rests-- > 0) return 0;
    const sample = this.nextSample(releases);
    this.rests = Math.floor(sizeOf(sample) / SAMPLE_BYTES) - 1;
    const stored = await this.link.getArtifacts([...sample.keys()]);
    const altered = [...sample].filter(([hash, bytes]) => {
      const copy = stored.get(hash);
      return !copy || !asBuffer(copy).equals(bytes);
    });
    await this.put(new Map(altered));
    return altered.length;
  }

  /** Call after each commit, with the releases then in force and any that are on offer. */
  async prune(needed: readonly Release[]): Promise<void> {
    this.commits++;
    for (const { artifacts } of needed)
      for (const hash of artifacts.keys()) this.lastNeeded.set(hash, this.commits);
    const old: string[] = [];
    for (const [hash, commit] of this.lastNeeded) if (commit <= this.commits - this.retention) old.push(hash);
    await this.link.removeArtifacts(old);
    for (const hash of old) this.lastNeeded.delete(hash);
  }

  private async put(artifacts: Artifacts): Promise<void> {
    await this.link.putArtifacts(artifacts);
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

function pick(hashes: readonly string[], releases: readonly Release[]): Artifacts {
  const found = new Map<string, Uint8Array>();
  for (const { artifacts } of releases) {
    for (const hash of hashes) if (artifacts.has(hash)) found.set(hash, artifacts.get(hash)!);
  }
  return found;
}
