// Rows that have the same members, as short text for a message: `[{a: 1, b: 2}, {a: 3, b: 4}]` becomes
// `{"a":[1,3],"b":[2,4]}`, deflated, in Base64. Like values then stand together, and so compress well.

import { isRecord, parseJson } from '@samovar/release';
import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** Times are measured to many more digits than mean anything, and those digits do not compress. */
const SIGNIFICANT_DIGITS = 3;
const MAX_UNPACKED_BYTES = 1 << 20;
const MAX_ROWS = 10_000;
const MAX_COLUMNS = 32;

export function packTable<Row extends object>(rows: readonly Row[]): string {
  const names = Object.keys(rows[0] ?? {}) as (keyof Row)[];
  const columns = names.map((name) => [name, rows.map((row) => shorten(row[name]))]);
  return deflateRawSync(JSON.stringify(Object.fromEntries(columns))).toString('base64');
}

/** Gives null if the text is not a packed table. The values are not yet checked. */
export function unpackTable(text: string): object[] | null {
  const table = parseJson(inflate(text));
  if (!isRecord(table) || !Object.values(table).every(Array.isArray)) return null;
  const columns = Object.entries(table as Record<string, unknown[]>);
  const first = columns[0]?.[1] ?? [];
  if (first.length > MAX_ROWS || columns.length > MAX_COLUMNS) return null;
  return first.map((_, row) => Object.fromEntries(columns.map(([name, values]) => [name, values[row]])));
}

function shorten(value: unknown): unknown {
  if (typeof value !== 'number' || Number.isInteger(value)) return value;
  return value >= 10 ** SIGNIFICANT_DIGITS
    ? Math.round(value)
    : Number(value.toPrecision(SIGNIFICANT_DIGITS));
}

function inflate(text: string): Buffer | string {
  try {
    return inflateRawSync(Buffer.from(text, 'base64'), { maxOutputLength: MAX_UNPACKED_BYTES });
  } catch {
    return '';
  }
}
