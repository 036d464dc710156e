import { isRecord } from '@samovar/release';

/** Checks parsed JSON. Members that it does not know are allowed, so a later version can add some. */
export type Shape<T> = (value: unknown) => value is T;
export type Shaped<S> = S extends Shape<infer T> ? T : never;

/** Senders cut their text to this. */
export const LONGEST_TEXT = 4000;

export const anything = (_value: unknown): _value is unknown => true;
export const flag = (value: unknown): value is boolean => typeof value === 'boolean';
export const text = (value: unknown): value is string =>
  typeof value === 'string' && value.length <= LONGEST_TEXT;
export const amount = (value: unknown): value is number =>
  typeof value === 'number' && value >= 0 && value <= Number.MAX_SAFE_INTEGER;

export function oneOf<const T extends string>(...choices: readonly T[]): Shape<T> {
  return (value): value is T => choices.includes(value as T);
}

export function nullable<T>(shape: Shape<T>): Shape<T | null> {
  return (value): value is T | null => value === null || shape(value);
}

export function listOf<T>(shape: Shape<T>): Shape<readonly T[]> {
  return (value): value is readonly T[] => Array.isArray(value) && value.every(shape);
}

export function record<Members extends Record<string, Shape<unknown>>>(
  members: Members,
): Shape<{ readonly [Name in keyof Members]: Shaped<Members[Name]> }> {
  const checks = Object.entries(members);
  return (value): value is never => isRecord(value) && checks.every(([name, shape]) => shape(value[name]));
}
