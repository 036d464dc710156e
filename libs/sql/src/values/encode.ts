import { types } from 'node:util';
import type { SqlType } from './type-catalogue';

const JSON_TYPES = new Set([114, 3802]);

/** Whether the text of a value depends on its parameter's type: `[1]` in `jsonb` is `{1}` in `integer[]`. */
export function dependsOnType(value: unknown): boolean {
  return Array.isArray(value) || types.isDate(value);
}

/** Gives PostgreSQL's text for a value. A string is that text already, whatever the type. */
export function encode(value: unknown, type?: SqlType): string | null {
  if (value == null) return null;
  if (typeof value !== 'object') return String(value);
  if (type && JSON_TYPES.has(type.oid)) return jsonText(value);
  if (Array.isArray(value)) return arrayText(value, type?.element);
  if (types.isDate(value)) return dateText(value);
  if (ArrayBuffer.isView(value)) {
    return `\\x${Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('hex')}`;
  }
  // Intervals, and the values of libraries written for `pg`, give their own text.
  if ('toPostgres' in value && typeof value.toPostgres === 'function') {
    return encode(value.toPostgres((inner: unknown) => encode(inner)));
  }
  return jsonText(value);
}

function jsonText(value: object): string {
  return JSON.stringify(value, (_key, item: unknown) => (typeof item === 'bigint' ? String(item) : item));
}

function arrayText(items: readonly unknown[], element: SqlType | undefined): string {
  const texts = Array.from(items, (item) => {
    if (Array.isArray(item)) return arrayText(item, element);
    const text = encode(item, element);
    return text === null ? 'NULL' : `"${text.replace(/["\\]/g, '\\$&')}"`;
  });
  return `{${texts.join(',')}}`;
}

/**
 * Gives the local time with its offset, such as `2030-03-01T21:30:00.000-05:00`. A `timestamptz` takes
 * the instant from that, while a `timestamp` or a `date` drops the offset and keeps what the clock showed.
 */
function dateText(date: Date): string {
  if (Number.isNaN(date.getTime())) throw new RangeError('an invalid Date cannot be sent to the database');
  const year = date.getFullYear();
  const clock = new Date(0);
  clock.setUTCFullYear(year, date.getMonth(), date.getDate());
  clock.setUTCHours(date.getHours(), date.getMinutes(), date.getSeconds(), date.getMilliseconds());
  const afterYear = clock.toISOString().slice(-'-03-01T21:30:00.000Z'.length, -1);
  const offset = offsetText(clock.getTime() - date.getTime());
  // JavaScript's year 0 is 1 BC.
  return `${String(year < 1 ? 1 - year : year).padStart(4, '0')}${afterYear}${offset}${year < 1 ? ' BC' : ''}`;
}

/** An offset from before standard time has seconds: New York was at -04:56:02. */
function offsetText(millis: number): string {
  const time = new Date(Math.abs(millis)).toISOString().slice(11, 19);
  return (millis < 0 ? '-' : '+') + time.replace(/:00$/, '');
}
