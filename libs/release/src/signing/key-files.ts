import { SamovarError, codeOf, messageOf } from '@samovar/common';
import { readFile } from 'node:fs/promises';
import { Keyring, SigningKey, parsePublicKeys } from './keys';

const REMEDY = 'Make a pair with `samovar keygen DIR`: staging takes private.pem, and edges public.pem.';

/** @throws SamovarError */
export function readSigningKey(file: string): Promise<SigningKey> {
  return readKeyFile(file, SigningKey.fromPem);
}

/**
 * Each file may hold several keys.
 * @throws SamovarError
 */
export async function readKeyring(files: readonly string[]): Promise<Keyring> {
  const keys = await Promise.all(files.map((file) => readKeyFile(file, parsePublicKeys)));
  return new Keyring(keys.flat());
}

async function readKeyFile<T>(file: string, parse: (pem: string) => T): Promise<T> {
  const pem = await readFile(file, 'utf8').catch((cause: unknown) => {
    const problem = codeOf(cause) === 'ENOENT' ? 'does not exist' : `cannot be read (${codeOf(cause)})`;
    throw new SamovarError(`the key file ${file} ${problem}`, { remedy: REMEDY, cause });
  });
  try {
    return parse(pem);
  } catch (cause) {
    throw new SamovarError(`the key file ${file} ${messageOf(cause)}`, { remedy: REMEDY, cause });
  }
}
