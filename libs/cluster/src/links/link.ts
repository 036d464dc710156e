import type { Artifacts } from '@samovar/release';

export type Role = 'staging' | 'edge';

/** Every node of one role, or the one link with this id. */
export type Recipient = Role | { readonly id: string };

export interface LinkListener {
  onMessage(message: Buffer): void;
  /** Each time the link comes up, and at once if it is up already. Messages may have been lost before. */
  onConnect(): void;
}

/** Who holds the lease, when it is not us. */
export interface Rival {
  readonly name: string;
  /** Rises whenever the holder renews. */
  readonly remainingMillis: number;
}

/**
 * One node's access to what a cluster shares. Nothing read through it is trusted, messages may be lost,
 * and every operation rejects promptly while the link is down.
 */
export interface Link {
  /** New with each start. */
  readonly id: string;
  readonly cluster: string;
  readonly isConnected: boolean;

  /** Gives a function that ends the listening. */
  listen(listener: LinkListener): () => void;
  /** Gives how many subscribers were there, who need not all be ours. */
  send(to: Recipient, message: Buffer): Promise<number>;

  /** The committed activation, as it was written. */
  readState(): Promise<string | null>;
  /** Gives false, and writes nothing, unless this link holds the lease. */
  writeState(state: string): Promise<boolean>;

  getArtifacts(hashes: readonly string[]): Promise<Artifacts>;
  putArtifacts(artifacts: Artifacts): Promise<void>;
  removeArtifacts(hashes: readonly string[]): Promise<void>;
  listArtifacts(): Promise<string[]>;
  countArtifacts(): Promise<number>;

  /** Takes or renews the lease, unless a node that is still connected holds it. */
  holdLease(name: string, millis: number): Promise<Rival | null>;
  releaseLease(): Promise<void>;
}
