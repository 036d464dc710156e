/**
 * Which forks of a pattern have been reached at which positions of a text. A second visit can
 * only repeat the failure of the first, so refusing it makes backtracking linear.
 */
export class Visits {
  private readonly bits: Uint8Array;

  constructor(
    private readonly forkCount: number,
    textLength: number,
  ) {
    this.bits = new Uint8Array(Visits.bytesFor(forkCount, textLength));
  }

  static bytesFor(forkCount: number, textLength: number): number {
    return Math.ceil((forkCount * (textLength + 1)) / 8);
  }

  /** Notes a visit, and says whether it is the first. */
  add(fork: number, position: number): boolean {
    const index = position * this.forkCount + fork;
    const mask = 1 << (index & 7);
    const byte = this.bits[index >>> 3]!;
    this.bits[index >>> 3] = byte | mask;
    return (byte & mask) === 0;
  }

  /** Forgets the visits where a match ended: they did not fail, and the next search starts there. */
  forget(position: number): void {
    const first = position * this.forkCount;
    for (let index = first; index < first + this.forkCount; index++)
      this.bits[index >>> 3]! &= ~(1 << (index & 7));
  }
}
