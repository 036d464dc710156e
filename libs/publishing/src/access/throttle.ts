import { LRUCache } from 'lru-cache';
import { isIPv6 } from 'node:net';

const MAX_ADDRESSES = 10_000;

interface Failure {
  readonly time: number;
  readonly guess?: string;
}

/** Lets each address fail only so often within a sliding window. */
export class Throttle {
  private readonly failures = new LRUCache<string, Failure[]>({ max: MAX_ADDRESSES });

  constructor(
    private readonly attempts: number,
    private readonly windowMillis: number,
  ) {}

  /** Milliseconds until this address may try again; 0 if it may now. */
  waitOf(address: string): number {
    const recent = this.recentOf(address);
    return recent.length < this.attempts ? 0 : recent[0]!.time + this.windowMillis - Date.now();
  }

  /** @param guess identifies the wrong secret, so that repeating it counts as one failure */
  countFailure(address: string, guess?: string): void {
    const others = this.recentOf(address).filter((earlier) => guess === undefined || earlier.guess !== guess);
    this.failures.set(networkOf(address), [...others, { time: Date.now(), guess }]);
  }

  private recentOf(address: string): Failure[] {
    const since = Date.now() - this.windowMillis;
    return this.failures.get(networkOf(address))?.filter(({ time }) => time > since) ?? [];
  }
}

/** Groups IPv6 addresses by their /64, because one subscriber can use any address in it. */
function networkOf(address: string): string {
  const plain = address.replace(/^::ffff:(?=\d+\.)/i, '');
  if (!isIPv6(plain)) return plain;
  const [head = [], tail = []] = plain.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => parseInt(group, 16))
    .join(':');
}
