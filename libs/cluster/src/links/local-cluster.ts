import { randomUUID } from 'node:crypto';
import { type Artifacts, SigningKey, generateKeyPair } from '@samovar/release';
import type { Link, LinkListener, Recipient, LeaseHolder, Role } from './link';

interface Shared {
  readonly listeners: Map<LinkListener, LocalLink>;
  readonly artifacts: Map<string, Uint8Array>;
  state: string | null;
  lease: { readonly id: string; readonly holder: LeaseHolder } | null;
}

/** A cluster inside one process. It runs the same protocol as one on Redis, with a key of its own. */
export class LocalCluster {
  readonly key = SigningKey.fromPem(generateKeyPair().privatePem);
  private readonly shared: Shared = { listeners: new Map(), artifacts: new Map(), state: null, lease: null };

  constructor(private readonly name: string) {}

  link(role: Role): Link {
    return new LocalLink(this.name, role, this.shared);
  }
}

class LocalLink implements Link {
  readonly id = randomUUID();
  readonly isConnected = true;

  constructor(
    readonly cluster: string,
    private readonly role: Role,
    private readonly shared: Shared,
  ) {}

  listen(listener: LinkListener): () => void {
    this.shared.listeners.set(listener, this);
    listener.onConnect();
    return () => this.shared.listeners.delete(listener);
  }

  async send(to: Recipient, message: Buffer): Promise<number> {
    const { listeners } = this.shared;
    const reached = [...listeners].filter(([, { id, role }]) =>
      typeof to === 'string' ? to === role : to.id === id,
    );
    for (const [listener] of reached)
      setImmediate(() => listeners.has(listener) && listener.onMessage(message));
    return reached.length;
  }

  async readState(): Promise<string | null> {
    return this.shared.state;
  }

  async writeState(state: string): Promise<boolean> {
    if (this.shared.lease?.id !== this.id) return false;
    this.shared.state = state;
    return true;
  }

  async getArtifacts(hashes: readonly string[]): Promise<Artifacts> {
    const { artifacts } = this.shared;
    return new Map(hashes.filter((hash) => artifacts.has(hash)).map((hash) => [hash, artifacts.get(hash)!]));
  }

  async putArtifacts(artifacts: Artifacts): Promise<void> {
    for (const [hash, bytes] of artifacts) this.shared.artifacts.set(hash, bytes);
  }

  async removeArtifacts(hashes: readonly string[]): Promise<void> {
    for (const hash of hashes) this.shared.artifacts.delete(hash);
  }

  async listArtifacts(): Promise<string[]> {
    return [...this.shared.artifacts.keys()];
  }

  async countArtifacts(): Promise<number> {
    return this.shared.artifacts.size;
  }

  async readMemory(): Promise<null> {
    return null;
  }

  async holdLease(name: string, millis: number): Promise<LeaseHolder | null> {
    const { lease } = this.shared;
    if (lease && lease.id !== this.id) return lease.holder;
    this.shared.lease = { id: this.id, holder: { name, remainingMillis: millis } };
    return null;
  }

  async releaseLease(): Promise<void> {
    if (this.shared.lease?.id === this.id) this.shared.lease = null;
  }
}
