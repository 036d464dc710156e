import { SamovarError, codeOf, messageOf } from '@samovar/common';

/** Undefined if `file` is not there. Any other failure stops the reading: unreadable is not absent. */
export function ifPresent<T>(file: string, read: () => T): T | undefined {
  try {
    return read();
  } catch (cause) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes(codeOf(cause) ?? '')) return undefined;
    throw new SamovarError(`cannot read ${file}: ${codeOf(cause) ?? messageOf(cause)}`, { cause });
  }
}
