import { messageOf } from '@samovar/common';
import { type Artifacts, type Release, hashOf, loadRelease, releaseIdOf } from '@samovar/release';
import type { Link } from '../links/link';
import { Refused, asRefused } from './refusals';

export interface Shelved<T> {
  readonly release: Release;
  readonly loaded: T;
}

/** The releases that an edge holds in memory: those it serves, and those it has been offered. */
export class Shelf<T> {
  private readonly held = new Map<string, Shelved<T>>();
  private lastDamage: { readonly hash: string; readonly refused: Refused } | null = null;

  constructor(
    private readonly link: Link,
    private readonly load: (release: Release) => T,
  ) {}

  /**
   * Fetches only what is neither held nor `atHand`, verifies it, and has the host load the release.
   * @throws Refused, or the link's error
   */
  async obtain(hash: string, atHand: Artifacts): Promise<Shelved<T>> {
    const held = this.held.get(hash);
    if (held) return held;
    await this.checkIfMended(hash, atHand);

    const known = [...this.held.values()].map(({ release }) => release);
    const release = await loadRelease(hash, (hashes) => this.fetch(hashes, atHand), known).catch(
      (error: unknown) => {
        const refused = asRefused(error, releaseIdOf(hash));
        if (refused instanceof Refused && refused.damaged.length > 0) this.lastDamage = { hash, refused };
        throw refused;
      },
    );
    try {
      const shelved = { release, loaded: this.load(release) };
      this.held.set(hash, shelved);
      return shelved;
    } catch (error) {
      throw new Refused('incompatible', messageOf(error), release.id);
    }
  }

  keepOnly(hashes: readonly (string | undefined)[]): void {
    for (const hash of this.held.keys()) if (!hashes.includes(hash)) this.held.delete(hash);
  }

  /** Looks at one damaged artifact, so that a wait for staging does not fetch the whole site on every tick. */
  private async checkIfMended(hash: string, atHand: Artifacts): Promise<void> {
    if (this.lastDamage?.hash !== hash) return;
    const { refused } = this.lastDamage;
    const probe = refused.damaged[0]!;
    const bytes = (await this.fetch([probe], atHand)).get(probe);
    if (!bytes || hashOf(bytes) !== probe) throw refused;
    this.lastDamage = null;
  }

  private async fetch(hashes: readonly string[], atHand: Artifacts): Promise<Artifacts> {
    const found = new Map<string, Uint8Array>();
    for (const hash of hashes) {
      const bytes = atHand.get(hash);
      if (bytes && hashOf(bytes) === hash) found.set(hash, bytes);
    }
    const lacking = hashes.filter((hash) => !found.has(hash));
    if (lacking.length === 0) return found;
    const fetched = await this.link.getArtifacts(lacking);
    return found.size === 0 ? fetched : new Map([...found, ...fetched]);
  }
}
