import { randomUUID } from 'node:crypto';
import { type Artifacts, SigningKey, generateKeyPair } from '@samovar/release';
import {
  type Link,
  type LinkListener,
  type Recipient,
  type LeaseHolder,
  LeaseLapsed,
  type Role,
} from './link';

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

  async sendAsLeader(to: Recipient, message: Buffer): Promise<number> {
    if (!this.isLeader) throw new LeaseLapsed();
    return this.send(to, message);
  }

  async readState(): Promise<string | null> {
    return this.shared.state;
  }

  async writeState(state: string): Promise<void> {
    if (!this.isLeader) throw new LeaseLapsed();
    this.shared.state = state;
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

  async readLease(): Promise<LeaseHolder | null> {
    return this.shared.lease?.holder ?? null;
  }

  /** A lease within one process never lapses, so terms need no numbers of their own. */
  async holdLease(name: string, millis: number): Promise<number | LeaseHolder> {
    const { lease } = this.shared;
    if (lease && lease.id !== this.id) return lease.holder;
    this.shared.lease = { id: this.id, holder: { name, remainingMillis: millis } };
    return 1;
  }

  async extendLease(): Promise<boolean> {
    return this.isLeader;
  }

  async releaseLease(): Promise<void> {
    if (this.isLeader) this.shared.lease = null;
  }

  private get isLeader(): boolean {
    return this.shared.lease?.id === this.id;
  }
}
