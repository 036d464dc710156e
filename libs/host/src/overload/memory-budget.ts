/** A holder that has made no progress for this long must give way to any other. */
const STALLED_MILLIS = 2000;

/** Ordinary pages and forms are no larger than this. Larger holders give way to them, so that they are always served. */
export const ORDINARY_BYTES = 256 * 1024;

/** The part of a memory budget that one body or response holds. */
export interface Share {
  bytes: number;
  progressAt: number;
  /** Called when the share has been taken away. The holder must then drop its bytes. */
  readonly evict: () => void;
}

/** The memory that all bodies in progress may take together, or all unsent responses. */
export class MemoryBudget {
  private used = 0;
  /** The shares that may be taken away, beginning with the one that has made no progress for longest. */
  private readonly evictable = new Set<Share>();

  constructor(private readonly capacity: number) {}

  open(evict: () => void): Share {
    const share = { bytes: 0, progressAt: performance.now(), evict };
    this.evictable.add(share);
    return share;
  }

  /** Gives false, and leaves the share as it was, if there is no room. */
  resize(share: Share, bytes: number, hasPriority = bytes <= ORDINARY_BYTES): boolean {
    if (bytes > share.bytes && !this.makeRoom(bytes - share.bytes, hasPriority, share)) return false;
    this.used += bytes - share.bytes;
    share.bytes = bytes;
    return true;
  }

  /**
   * Evicts stalled holders, or with priority any, until `bytes` more would fit. A holder that is alone always fits,
   * so that the budget never lowers the limit on one upload or page.
   */
  makeRoom(bytes: number, hasPriority: boolean, own?: Share): boolean {
    const fits = (): boolean => this.used + bytes <= this.capacity || this.used === (own?.bytes ?? 0);
    for (const share of this.evictable) {
      if (fits() || (!hasPriority && performance.now() - share.progressAt < STALLED_MILLIS)) break;
      if (share === own || share.bytes === 0) continue;
      this.close(share);
      share.evict();
    }
    return fits();
  }

  noteProgress(share: Share): void {
    share.progressAt = performance.now();
    if (this.evictable.delete(share)) this.evictable.add(share);
  }

  /** Keeps a share from being taken away, as when the site's code is using its bytes. */
  pin(share: Share): void {
    this.evictable.delete(share);
  }

  close(share: Share): void {
    this.evictable.delete(share);
    this.resize(share, 0);
  }
}
