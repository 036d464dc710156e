import { decodeText } from '@samovar/config';

// A template server's answer for a folder: `|/sub/deep|1700000000045|/hi|1700000000044`.

export interface ListingEntry {
  /** Relative to the folder, and without `.tea`. */
  readonly name: string;
  readonly modified: number;
}

export function formatListing(entries: readonly ListingEntry[]): string {
  return entries.map(({ name, modified }) => `|/${name}|${Math.trunc(modified)}`).join('');
}

/** The names, or undefined if this is some other text, such as a proxy's log-in page. */
export function parseListing(body: Uint8Array): string[] | undefined {
  const [before, ...fields] = decodeText(body).text.split('|');
  const names = fields.filter((_, index) => index % 2 === 0);
  const times = fields.filter((_, index) => index % 2 === 1);
  const valid =
    before?.trim() === '' &&
    names.length === times.length &&
    times.every((time) => /^\s*-?\d+\s*$/.test(time));
  return valid ? [...new Set(names.map((name) => name.replace(/^\/+/, '')))] : undefined;
}
