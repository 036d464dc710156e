// A new buffer costs a page fault for every 4 kB written to it, which is more than rendering those bytes.
// So the buffers in which pages are written are reused.

export interface Slab {
  readonly buffer: Buffer;
  readonly view: DataView;
}

interface Pool {
  readonly slabBytes: number;
  readonly mostSpares: number;
  readonly spares: Slab[];
}

/** The smallest size comes first. Together the spares take at most 8 MB. */
const POOLS: readonly Pool[] = [
  { slabBytes: 128 * 1024, mostSpares: 32, spares: [] },
  { slabBytes: 256 * 1024, mostSpares: 4, spares: [] },
  { slabBytes: 512 * 1024, mostSpares: 2, spares: [] },
  { slabBytes: 1024 * 1024, mostSpares: 2, spares: [] },
];

export const NO_SLAB = newSlab(0);

/** Gives a slab of at least this size. Beyond the pooled sizes it has as much again, for the page to grow into. */
export function takeSlab(bytes: number): Slab {
  const pool = POOLS.find(({ slabBytes }) => slabBytes >= bytes);
  return pool?.spares.pop() ?? newSlab(pool?.slabBytes ?? bytes * 2);
}

/** The caller must not use the slab afterwards. */
export function returnSlab(slab: Slab): void {
  if (slab === NO_SLAB) return;
  const pool = POOLS.find(({ slabBytes }) => slabBytes === slab.buffer.length);
  if (pool && pool.spares.length < pool.mostSpares) pool.spares.push(slab);
}

function newSlab(size: number): Slab {
  const buffer = Buffer.allocUnsafeSlow(size);
  return { buffer, view: new DataView(buffer.buffer, buffer.byteOffset, size) };
}
