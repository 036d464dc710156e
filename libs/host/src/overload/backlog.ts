import { AsyncResource } from 'node:async_hooks';

const PROBE_MILLIS = 50;

/** The process is behind when a timer is this late, and for as long again afterwards. */
const LATE_MILLIS = 100;

/** How long waiting requests are served before the sockets are read again. */
const TURN_MILLIS = 10;

/**
 * Holds requests back for a moment after the process has been blocked. Node reports a request before it reads on to
 * the end of the connection, so only a later turn of the event loop shows which clients have given up meanwhile.
 */
export class Backlog {
  /** When the timer that measures lateness should fire, or 0 if none is set. An idle process sets none. */
  private probeAt = 0;
  private behindUntil = 0;
  private arrived: (() => void)[] = [];
  private ready: (() => void)[] = [];
  private isDraining = false;

  isBehind(now: number): boolean {
    if (this.probeAt === 0) this.probe(now);
    else this.noteLateness(now);
    return now < this.behindUntil;
  }

  add(serve: () => void): void {
    // Each request must go on in its own trace, not in that of the one which began the draining.
    this.arrived.push(AsyncResource.bind(serve));
    if (!this.isDraining) setImmediate(() => this.drain());
    this.isDraining = true;
  }

  private probe(now: number): void {
    this.probeAt = now + PROBE_MILLIS;
    setTimeout(() => {
      this.noteLateness(performance.now());
      this.probeAt = 0;
    }, PROBE_MILLIS).unref();
  }

  private noteLateness(now: number): void {
    if (now > this.probeAt + LATE_MILLIS) this.behindUntil = now + LATE_MILLIS;
  }

  private drain(): void {
    const end = performance.now() + TURN_MILLIS;
    let served = 0;
    while (served < this.ready.length && performance.now() < end) this.ready[served++]!();
    this.ready = this.ready.slice(served).concat(this.arrived);
    this.arrived = [];
    this.isDraining = this.ready.length > 0;
    if (this.isDraining) setImmediate(() => this.drain());
  }
}
