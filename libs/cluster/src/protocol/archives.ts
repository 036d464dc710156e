// An archive is one page of a manifest together with the code that it names, compressed. Templates have much
// in common, so they compress far better together than one by one. An archive is only a short cut: all that it
// holds is also in Redis as plain artifacts, for an edge that finds it missing or does not know of archives.

import { type Artifacts, decodePack, encodePack } from '@samovar/release';
import { promisify } from 'node:util';
import { brotliCompress, brotliDecompress, constants } from 'node:zlib';

/** The most that staging puts into an archive. An edge unpacks no more than twice that. */
export const MAX_ARCHIVED_BYTES = 2 << 20;

/** Higher qualities are several times slower, for a few percent. */
const QUALITY = 5;
const CHUNK_BYTES = 256 * 1024;

export function packArchive(artifacts: Artifacts): Promise<Buffer> {
  const pack = encodePack('artifacts', null, artifacts);
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: QUALITY,
    [constants.BROTLI_PARAM_SIZE_HINT]: pack.length,
  };
  return promisify(brotliCompress)(pack, { params });
}

/** Gives nothing for an archive that is damaged or of a later format. The artifacts are not yet checked. */
export async function unpackArchive(archive: Uint8Array): Promise<Artifacts> {
  try {
    const options = { maxOutputLength: 2 * MAX_ARCHIVED_BYTES, chunkSize: CHUNK_BYTES };
    return decodePack('artifacts', await promisify(brotliDecompress)(archive, options)).artifacts;
  } catch {
    return new Map();
  }
}
