/** Commands are kept small, so that none holds up Redis. */
const BATCH_ENTRIES = 500;

export function* batchesOf<T>(
  items: Iterable<T>,
  maxSize = Infinity,
  sizeOf: (item: T) => number = () => 1,
): Generator<T[]> {
  let batch: T[] = [];
  let size = 0;
  for (const item of items) {
    batch.push(item);
    size += sizeOf(item);
    if (batch.length < BATCH_ENTRIES && size < maxSize) continue;
    yield batch;
    [batch, size] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}
