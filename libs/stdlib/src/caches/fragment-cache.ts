import { type Block, type Render, type Text, leavesOf, textOf } from '@samovar/runtime';
import { LRUCache } from 'lru-cache';

/** A literal or a piece of data, with the node that joins it to the rest. */
const BYTES_PER_PART = 192;

/**
 * A request waits for another's render of a fragment at most this many times. If they all fail, it renders
 * the fragment itself.
 */
const MAX_WAITS = 2;

export interface FragmentRequest {
  readonly render: Render;
  readonly block: Block;
  readonly key: string;
  readonly ttlMillis: number;
}

/** A fragment that is being rendered. */
interface PendingFragment {
  readonly owner: Render;
  /** Gives undefined if the render fails. */
  readonly result: Promise<Text | undefined>;
}

/**
 * The recorded output of `cache` blocks. A recording keeps its data unescaped, so it is escaped
 * anew for each place where it is printed.
 */
export class FragmentCache {
  /** Each release has its own fragments, which leave memory with it. */
  private readonly releases = new WeakMap<Render['program'], Fragments>();

  constructor(private readonly maxBytes: number) {}

  /** Gives a promise only if the block is asynchronous. */
  fetch(request: FragmentRequest): Text | Promise<Text> {
    const { program } = request.render;
    let fragments = this.releases.get(program);
    if (!fragments) this.releases.set(program, (fragments = new Fragments(this.maxBytes)));
    return fragments.fetch(request);
  }
}

class Fragments {
  private readonly stored: LRUCache<string, Text>;
  private readonly pendingByKey = new Map<string, PendingFragment>();
  private readonly awaitedBy = new Map<Render, PendingFragment>();

  constructor(private readonly maxBytes: number) {
    this.stored = new LRUCache({ maxSize: Math.max(1, maxBytes), ttlResolution: 0 });
  }

  fetch(request: FragmentRequest, waitsLeft = MAX_WAITS): Text | Promise<Text> {
    const { render, block, key } = request;
    const stored = this.stored.get(key);
    if (stored !== undefined) return stored;
    const pending = this.pendingByKey.get(key);
    const canWait = pending && block.isAsync && waitsLeft > 0 && !this.dependsOn(pending, render);
    return canWait ? this.waitFor(pending, request, waitsLeft) : this.record(request);
  }

  private record(request: FragmentRequest): Text | Promise<Text> {
    const { render, block, key } = request;
    const recorded = block.record();
    if (!(recorded instanceof Promise)) return this.store(request, recorded);
    const stored = recorded.then((text) => this.store(request, text));
    if (this.pendingByKey.has(key)) return stored;
    const finished = stored.finally(() => this.pendingByKey.delete(key));
    this.pendingByKey.set(key, { owner: render, result: finished.catch(() => undefined) });
    return finished;
  }

  private async waitFor(
    pending: PendingFragment,
    request: FragmentRequest,
    waitsLeft: number,
  ): Promise<Text> {
    this.awaitedBy.set(request.render, pending);
    const text = await pending.result;
    this.awaitedBy.delete(request.render);
    request.render.budget.throwIfHalted();
    return text ?? this.fetch(request, waitsLeft - 1);
  }

  /**
   * Whether a pending fragment is itself waiting for `render`. Waiting for it would deadlock, as when two
   * pages nest the same two `cache` blocks in opposite orders.
   */
  private dependsOn(pending: PendingFragment, render: Render): boolean {
    for (let next: PendingFragment | undefined = pending; next; next = this.awaitedBy.get(next.owner)) {
      if (next.owner === render) return true;
    }
    return false;
  }

  private store({ render, key, ttlMillis }: FragmentRequest, text: Text): Text {
    // Application code may have swallowed a redirect or a breach that cut the block short.
    render.budget.throwIfHalted();
    let size = 2 * (key.length + textOf(text).length);
    for (const leaves = leavesOf(text); size <= this.maxBytes && !leaves.next().done;) size += BYTES_PER_PART;
    this.stored.set(key, text, { size, ttl: ttlMillis });
    return text;
  }
}
