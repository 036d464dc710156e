import { SamovarError, codeOf, messageOf } from '@samovar/common';

/**
 * Returns undefined if `file` does not exist. Any other failure throws, so that an unreadable file is not
 * published as a deleted one.
 */
export function ifPresent<T>(file: string, read: () => T): T | undefined {
  try {
    return read();
  } catch (cause) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes(codeOf(cause) ?? '')) return undefined;
    throw new SamovarError(`cannot read ${file}: ${codeOf(cause) ?? messageOf(cause)}`, { cause });
  }
}
