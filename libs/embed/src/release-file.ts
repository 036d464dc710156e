import { SamovarError, codeOf, messageOf } from '@samovar/common';
import { type Release, decodeReleaseFile, readKeyring } from '@samovar/release';
import { readFile } from 'node:fs/promises';

/** Reads what `samovar build` wrote. Given any public key files, the release must be signed by one of them. */
export async function readReleaseFile(file: string, publicKeys: readonly string[]): Promise<Release> {
  const keyring = publicKeys.length > 0 ? await readKeyring(publicKeys) : undefined;
  try {
    return await decodeReleaseFile(await readFile(file), keyring);
  } catch (cause) {
    const reason = codeOf(cause) === 'ENOENT' ? 'there is no such file' : messageOf(cause);
    const remedy = `Make it with "samovar build SITE --out FILE${keyring ? ' --key FILE' : ''}".`;
    throw new SamovarError(`cannot use ${file}: ${reason}`, { remedy, cause });
  }
}
