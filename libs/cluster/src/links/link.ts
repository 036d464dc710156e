import type { Artifacts } from '@samovar/release';

export type Role = 'staging' | 'edge';

/** A message goes to every node of one role, or to the one node with this id. */
export type Recipient = Role | { readonly id: string };

export interface LinkListener {
  onMessage(message: Buffer): void;
  /**
   * Called each time the link comes up, and at once if it is already up. Earlier messages may have been lost.
   */
  onConnect(): void;
}

/** Another node that holds the lease. */
export interface LeaseHolder {
  readonly name: string;
  /**
   * The time until the lease expires. It rises when the holder renews, which shows that the holder is alive.
   */
  readonly remainingMillis: number;
}

/** A write was refused, because this node does not hold the lease. */
export class LeaseLapsed extends Error {
  constructor() {
    super("staging's lease has lapsed");
  }
}

export interface PutOptions {
  /** Whether to write past Redis's `maxmemory`, as a rollback must. */
  readonly evenIfFull?: boolean;
}

export interface RedisMemory {
  readonly usedBytes: number;
  /** Redis's `maxmemory`, or null if it has no limit. */
  readonly maxBytes: number | null;
}

/** The compressed copies of a manifest's pages with their code, by the hash of the page. */
export interface ArchiveStorage {
  /** Leaves out the pages that have none. */
  get(pages: readonly string[]): Promise<Buffer[]>;
  put(page: string, archive: Buffer): Promise<void>;
  remove(pages: readonly string[]): Promise<void>;
  list(): Promise<string[]>;
}

/** Bytes by name. */
export interface ArtifactStorage {
  /** Leaves out the names that it lacks. */
  get(names: readonly string[]): Promise<Artifacts>;
  put(artifacts: Artifacts): Promise<void>;
  remove(names: readonly string[]): Promise<void>;
  list(): Promise<string[]>;
}

/**
 * One node's connection to the cluster's messages, state, artifacts and lease. Nothing read through it is
 * trusted, messages may be lost, and every operation rejects promptly while the link is down. Redis refuses
 * every write, with `LeaseLapsed`, unless this link holds the lease.
 */
export interface Link {
  /** Identifies this node. It is different each time the process starts. */
  readonly id: string;
  readonly cluster: string;
  readonly isConnected: boolean;
  /** Unset if artifacts cross no network, and so are not worth compressing. */
  readonly archives?: ArchiveStorage;
  /** The static files of earlier releases, with their index. It is unset where the one edge has served them all. */
  readonly retiredAssets?: ArtifactStorage;

  /** Returns a function that removes the listener. */
  listen(listener: LinkListener): () => void;
  /**
   * Returns how many subscribers received the message. Any Redis client can subscribe, so they need not all
   * be nodes.
   */
  send(to: Recipient, message: Buffer): Promise<number>;
  /** As `send`, but it counts as a write. */
  sendAsLeader(to: Recipient, message: Buffer): Promise<number>;

  /** The committed activation, as it was written. */
  readState(): Promise<string | null>;
  writeState(state: string): Promise<void>;

  getArtifacts(hashes: readonly string[]): Promise<Artifacts>;
  putArtifacts(artifacts: Artifacts, options?: PutOptions): Promise<void>;
  removeArtifacts(hashes: readonly string[]): Promise<void>;
  listArtifacts(): Promise<string[]>;
  countArtifacts(): Promise<number>;
  /** Returns null if there is no Redis, or it does not tell in time. It never rejects. */
  readMemory(): Promise<RedisMemory | null>;

  /** The connected node that holds the lease, if any does. */
  readLease(): Promise<LeaseHolder | null>;
  /**
   * Takes the lease, and returns the number of this leader's term. If another connected node holds the lease,
   * it returns that node.
   * @param term one to resume. If a later one has begun, nothing is taken and its number is returned.
   */
  holdLease(name: string, millis: number, term?: number): Promise<number | LeaseHolder>;
  /** Returns false, and changes nothing, unless this link holds the lease. */
  extendLease(millis: number): Promise<boolean>;
  releaseLease(): Promise<void>;
}
