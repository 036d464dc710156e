import type { ServerResponse } from 'node:http';
import type { OverloadReason } from '../api';
import type { Share } from '../overload/memory-budget';
import { closeAbruptly, onClose } from './connection';
import { LONGEST_TIMER_MILLIS } from './deadline';
import type { Exchange } from './exchange';

/** Node does not say how far a write has got, so a large body is written in pieces, and each one shows progress. */
const PIECE_BYTES = 128 * 1024;

/** A streamed page is paused while more than this is unsent. */
const CONGESTED_BYTES = 64 * 1024;

/** A page is written into a buffer that doubles as it grows, and all of that stays in memory with it. */
export const MOST_SLACK = 2;

function footprintOf(bytes: Buffer): number {
  return Math.min(bytes.buffer.byteLength, MOST_SLACK * bytes.length);
}

/** Sends what a socket did not take at once, within `limits.responseMemory` and `limits.sendTime`. */
export class Delivery {
  private readonly queue: Buffer[] = [];
  /** How much of the first buffer in the queue has been written. */
  private offset = 0;
  /** The bytes that the response keeps in memory. A buffer counts in full until all of it has been sent. */
  private held = 0;
  /** The part of `held` that the next drain of the socket frees. */
  private written = 0;
  private isBlocked = false;
  private isEnding = false;
  private isClosed = false;
  private onDrained: (() => void) | null = null;
  private readonly share: Share;
  private readonly timer: NodeJS.Timeout;

  constructor(
    private readonly exchange: Exchange,
    private readonly connection: ServerResponse,
  ) {
    const { responseMemory, settings } = exchange.services;
    this.share = responseMemory.open(() => this.cutOff('response_memory'));
    const millis = Math.min(settings['limits.sendTime'], LONGEST_TIMER_MILLIS);
    this.timer = setTimeout(() => this.checkClient(), millis).unref();
    connection.on('drain', () => this.noteDrain()).on('socket', () => this.noteProgress());
    onClose(connection, () => this.close());
  }

  get isCongested(): boolean {
    return this.isBlocked && this.held > CONGESTED_BYTES;
  }

  whenDrained(listener: () => void): void {
    this.onDrained = listener;
  }

  write(bytes: Buffer): void {
    if (bytes.length === 0 || !this.hold(footprintOf(bytes))) return;
    this.queue.push(bytes);
    this.pump();
  }

  end(bytes: Buffer): void {
    this.write(bytes);
    this.isEnding = true;
    this.pump();
  }

  /** Watches over a response that was ended without this object, and has this many bytes. */
  adopt(bytes: number): void {
    this.isBlocked = true;
    this.hold(bytes);
  }

  cutOff(reason?: OverloadReason): void {
    if (this.isClosed) return;
    const { exchange } = this;
    if (reason) exchange.services.refusals.note(reason, exchange);
    this.close();
    exchange.giveUp();
    closeAbruptly(this.connection);
  }

  private hold(bytes: number): boolean {
    if (this.isClosed) return false;
    this.held += bytes;
    // A static file is the release's own memory, which no client can add to.
    const counted = this.exchange.kind === 'asset' ? 0 : this.held;
    if (!this.exchange.services.responseMemory.resize(this.share, counted)) this.cutOff('response_memory');
    return !this.isClosed;
  }

  private pump(): void {
    const { queue, connection } = this;
    while (!this.isBlocked && queue.length > 0) {
      const bytes = queue[0]!;
      const piece = bytes.subarray(this.offset, (this.offset += PIECE_BYTES));
      if (this.offset >= bytes.length) {
        queue.shift();
        this.offset = 0;
        this.written += footprintOf(bytes);
      }
      this.isBlocked = !connection.write(piece);
      this.noteProgress();
    }
    if (!this.isEnding || queue.length > 0 || this.isClosed || connection.writableEnded) return;
    this.isBlocked = true;
    connection.end();
  }

  private noteDrain(): void {
    if (this.isClosed || this.connection.writableEnded) return;
    this.isBlocked = false;
    // A page may have flushed a great many small pieces meanwhile.
    if (this.queue.length > 1) this.joinQueue();
    this.noteProgress();
    this.pump();
    if (!this.isCongested) this.wake();
  }

  private joinQueue(): void {
    const pieces = this.queue.splice(0);
    const whole = Buffer.concat(pieces);
    this.queue.push(whole);
    this.held += pieces.reduce((change, piece) => change - footprintOf(piece), footprintOf(whole));
  }

  private noteProgress(): void {
    this.timer.refresh();
    this.exchange.services.responseMemory.noteProgress(this.share);
    if (this.isBlocked) return;
    this.hold(-this.written);
    this.written = 0;
  }

  private checkClient(): void {
    // A pipelined response has no socket while an earlier one is being made, which is not the client's doing.
    if (this.isBlocked && this.connection.socket !== null) this.cutOff('send_time');
    else this.timer.refresh();
  }

  private wake(): void {
    this.onDrained?.();
    this.onDrained = null;
  }

  private close(): void {
    this.isClosed = true;
    this.queue.length = this.held = 0;
    clearTimeout(this.timer);
    this.exchange.services.responseMemory.close(this.share);
    this.wake();
  }
}
