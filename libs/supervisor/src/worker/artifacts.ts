import type { Artifacts } from '@samovar/release';
import type { Channel } from '../channel';
import type { ByteRange, FrontCalls, WorkerCalls } from '../protocol';

/** Each call brings this much at most, so that requests are served in between. */
const BATCH_BYTES = 512 * 1024;

export type FrontChannel = Channel<FrontCalls, WorkerCalls>;

/** Copies artifacts from the front, each into memory of its own. */
export async function fetchArtifacts(front: FrontChannel, hashes: readonly string[]): Promise<Artifacts> {
  const sizes = await front.call('sizesOf', hashes);
  const artifacts = new Map(hashes.map((hash, index) => [hash, Buffer.allocUnsafeSlow(sizes[index]!)]));
  for (const ranges of batchesOf(artifacts)) {
    const bytes = await front.call('read', ranges);
    let position = 0;
    for (const [hash, start, end] of ranges)
      artifacts.get(hash)!.set(bytes.subarray(position, (position += end - start)), start);
  }
  return artifacts;
}

function* batchesOf(artifacts: Artifacts): Generator<ByteRange[]> {
  let batch: ByteRange[] = [];
  let room = BATCH_BYTES;
  for (const [hash, { length }] of artifacts) {
    for (let start = 0; start < length;) {
      const end = Math.min(length, start + room);
      batch.push([hash, start, end]);
      room -= end - start;
      start = end;
      if (room > 0) continue;
      yield batch;
      [batch, room] = [[], BATCH_BYTES];
    }
  }
  if (batch.length > 0) yield batch;
}
