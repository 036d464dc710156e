import { type LoadOptions, decodeText, loadSite, settingsWithoutSite } from '@samovar/config';
import iconv from 'iconv-lite';
import { existsSync } from 'node:fs';
import path from 'node:path';

/** What `decodeText` may choose by itself. */
const DETECTED = ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'];

/** ISO-2022 text passes for ASCII, except for this byte. */
const ESCAPE = 0x1b;

/**
 * The `template.file.encoding` to read a file with. The site's configuration is loaded only if the bytes leave
 * doubt, so that formatting needs none of the variables that it may use.
 */
export async function declaredEncoding(
  file: string,
  bytes: Buffer,
  options: LoadOptions,
): Promise<string | undefined> {
  const isInDoubt = decodeText(bytes).warning !== undefined || bytes.includes(ESCAPE);
  const site = isInDoubt ? siteAround(path.resolve(file)) : undefined;
  const settings = site
    ? (await loadSite(site, { ...options, isBuildOnly: true })).settings
    : settingsWithoutSite(options);
  return settings['template.file.encoding'];
}

function siteAround(place: string): string | undefined {
  const folder = path.dirname(place);
  if (existsSync(path.join(folder, 'WEB-INF'))) return folder;
  return folder === place ? undefined : siteAround(folder);
}

/** Finds the way of encoding that turns `text` back into exactly these bytes, if there is one. */
export function encoderOf(
  text: string,
  bytes: Buffer,
  declared?: string,
): ((text: string) => Buffer) | undefined {
  return [...(declared && iconv.encodingExists(declared) ? [declared] : []), ...DETECTED]
    .flatMap((encoding) =>
      [false, true].map((addBOM) => (each: string) => iconv.encode(each, encoding, { addBOM })),
    )
    .find((encode) => encode(text).equals(bytes));
}
