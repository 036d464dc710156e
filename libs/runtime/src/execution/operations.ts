// What compiled code calls as `rt`. Stored releases name these, so none may be removed or change
// its meaning without a new release format.

import { compareNumbers } from '../values/arithmetic';
import { ConstantMap, checkIndex, mapPut } from '../values/collections';
import { compare } from '../values/equality';
import { isMap, teaArray } from '../values/kinds';
import { Literal, type Text } from '../values/markup';
import type { AnyNumber } from '../values/numbers';
import type { Budget } from './budget';
import { Fault } from './fault';
import type { Render } from './render';

export { exportValue } from '../types/marshalling';
export { calculate, compareNumbers, negate } from '../values/arithmetic';
export { mapGet, sizeOf } from '../values/collections';
export { compare, equals } from '../values/equality';
export { teaArray } from '../values/kinds';
export { plain } from '../values/markup';
export { boxDouble, boxFloat, divisor, exactInt, toDouble, toFloat, toInt, toLong } from '../values/numbers';
export { trace } from './fault';

export function literal(text: string): Literal {
  return new Literal(text);
}

/** Faults because a value that is needed is null. */
export function fail(message: string): never {
  throw new Fault(message, { kind: 'null' });
}

export function elementAt(sequence: string | readonly unknown[], index: number): unknown {
  return sequence[checkIndex(index, sequence.length)];
}

/** Gives its first argument. Compiled code passes a second one that it evaluates only for its side effect. */
export function first<T>(value: T): T {
  return value;
}

export function sameNumber(a: AnyNumber | null, b: AnyNumber | null): boolean {
  return a == null || b == null ? a == b : compareNumbers(a, b) === 0;
}

export function isa(render: Render, value: unknown, type: string): boolean {
  return value != null && render.types.isa(value, type);
}

/** A value converted to `String`: its text, but null stays null. */
export function toText(render: Render, value: unknown): Text | null {
  return value == null ? null : render.formats.markup(value);
}

export function toHtml(render: Render, text: Text | null): unknown {
  return text == null ? null : render.toHtml(text);
}

/** `a <=> b`. */
export function order(render: Render, a: unknown, b: unknown, asText = false): number {
  if (a == null || b == null) return +(a != null) - +(b != null);
  const [left, right] = asText ? [render.plainText(a), render.plainText(b)] : [a, b];
  if (typeof left === 'string') render.budget.charge(left.length);
  return compare(left, right);
}

export function makeMap(keysAndValues: readonly unknown[], budget: Budget): Map<unknown, unknown> {
  const map = new Map<unknown, unknown>();
  for (let i = 0; i < keysAndValues.length; i += 2)
    mapPut(map, keysAndValues[i], keysAndValues[i + 1], budget);
  return map;
}

export function constantMap(keysAndValues: readonly unknown[], budget: Budget): ConstantMap {
  return new ConstantMap(makeMap(keysAndValues, budget));
}

/** A new list of what `change` gives for each element; a Tea array if `element` names its type. */
export function mapAll(
  source: Iterable<unknown> | null,
  change: (value: unknown) => unknown,
  element: string | null,
  budget: Budget,
): unknown[] | null {
  if (source == null) return null;
  const results = [...source].map((value) => (budget.tick(), change(value) ?? null));
  return element === null ? results : teaArray(results, element);
}

export async function mapAllInTurn(
  source: Iterable<unknown> | null,
  change: (value: unknown) => Promise<unknown>,
  element: string | null,
  budget: Budget,
): Promise<unknown[] | null> {
  if (source == null) return null;
  const results: unknown[] = [];
  for (const value of [...source]) results.push(await change(value));
  return mapAll(results, (value) => value, element, budget);
}

/** What `foreach` visits, as an array. A list is itself, so that the loop can notice it changing. */
export function toSequence(source: Iterable<unknown> | null, budget: Budget): readonly unknown[] {
  if (source == null) return [];
  if (Array.isArray(source)) return source;
  const items = [...(isMap(source) ? source.keys() : source)];
  budget.charge(items.length * 8);
  return items;
}

export function changedInLoop(): never {
  throw new Fault('the list was changed while foreach was visiting it', { kind: 'concurrent-change' });
}
