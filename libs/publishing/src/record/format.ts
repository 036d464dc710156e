import { SamovarError } from '@samovar/common';

const VERSION = 1;

/** The first line of each file in the record. */
export function headerOf(kind: string): string {
  return `samovar ${kind} ${VERSION}\n`;
}

/**
 * Gives the bytes that follow the header.
 * @throws SamovarError if the file is of another kind or version
 */
export function afterHeader(file: string, kind: string, bytes: Buffer): Buffer {
  const header = headerOf(kind);
  if (bytes.toString('latin1', 0, header.length) === header) return bytes.subarray(header.length);
  const [, version] = new RegExp(`^samovar ${kind} (\\d+)\n`).exec(bytes.toString('latin1', 0, 64)) ?? [];
  if (version === undefined) throw damaged(file);
  throw new SamovarError(`this file has format ${version}, and this Samovar reads only ${VERSION}`, {
    place: { file },
    remedy: 'Run the version of Samovar that wrote it.',
  });
}

export function damaged(file: string, line?: number): SamovarError {
  return new SamovarError('this file of the data folder is damaged', {
    place: { file, line },
    remedy: 'Restore the data folder from a backup.',
  });
}
