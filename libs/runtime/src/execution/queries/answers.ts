import { isHtml } from '../../values/html-values';
import { isDate, isMap, isSet } from '../../values/kinds';

/** Data with more parts or levels than this, which includes any with a cycle, is treated as one object. */
const MAX_PARTS = 20_000;
const MAX_DEPTH = 32;

const TOO_LARGE = Symbol('too large');

/** Walks plain data, and throws `TOO_LARGE` once it has seen too much. */
class Allowance {
  private parts = 0;

  spend(depth: number): void {
    if (++this.parts > MAX_PARTS || depth > MAX_DEPTH) throw TOO_LARGE;
  }
}

function withinAllowance<T>(walk: (allowance: Allowance) => T, otherwise: () => T): T {
  try {
    return walk(new Allowance());
  } catch (thrown) {
    if (thrown !== TOO_LARGE) throw thrown;
    return otherwise();
  }
}

/** Whether an object is of this built-in class and no subclass. It may come from another realm. */
function isDirectly(value: object, className: string): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === null || prototype.constructor?.name === className;
}

/** Whether an object is a literal that holds only values: no methods and no accessors. */
function isRecord(value: object): value is Record<string, unknown> {
  if (!isDirectly(value, 'Object')) return false;
  const properties = Object.values(Object.getOwnPropertyDescriptors(value));
  return properties.every((each) => each.enumerable && 'value' in each && typeof each.value !== 'function');
}

/** Gives equal calls equal keys. Plain data is compared by its content, and any other object by identity. */
export class CallKeys {
  private readonly identities = new Map<unknown, number>();

  of(owner: object, member: string, args: readonly unknown[]): string {
    const keys = args.map((arg) =>
      withinAllowance(
        (allowance) => this.content(arg, allowance, 0),
        () => this.identity(arg),
      ),
    );
    return `${this.identity(owner)}.${member}(${keys.join()})`;
  }

  private content(value: unknown, allowance: Allowance, depth: number): string {
    allowance.spend(depth);
    if (typeof value === 'string') return JSON.stringify(value);
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'function' || typeof value === 'symbol') return this.identity(value);
    if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
    const all = (items: Iterable<unknown>): string =>
      Array.from(items, (item) => this.content(item, allowance, depth + 1)).join();
    if (Array.isArray(value)) return `[${all(value)}]`;
    if (isMap(value)) return `Map(${all(value)})`;
    if (isSet(value)) return `Set(${all(value)})`;
    if (isDate(value)) return `Date(${value.getTime()})`;
    if (isHtml(value)) return `Html(${JSON.stringify(value.markup)})`;
    return isRecord(value) ? `{${all(Object.entries(value))}}` : this.identity(value);
  }

  private identity(value: unknown): string {
    if (!this.identities.has(value)) this.identities.set(value, this.identities.size);
    return `#${this.identities.get(value)}`;
  }
}

/**
 * An answer for a second caller. Its plain data is copied, as if the query had run again, so that sorting one
 * caller's list does not sort the other's.
 */
export function copyOfAnswer(answer: unknown): unknown {
  return withinAllowance(
    (allowance) => copy(answer, allowance, 0),
    () => answer,
  );
}

function copy(value: unknown, allowance: Allowance, depth: number): unknown {
  if (typeof value !== 'object' || value === null) return value;
  allowance.spend(depth);
  const inner = (item: unknown): unknown => copy(item, allowance, depth + 1);
  const entry = <Key>([key, item]: [Key, unknown]): [Key, unknown] => [key, inner(item)];
  if (Array.isArray(value) && isDirectly(value, 'Array')) return Object.assign([], value, value.map(inner));
  if (isMap(value) && isDirectly(value, 'Map')) return new Map([...value].map(entry));
  if (isDate(value) && isDirectly(value, 'Date')) return new Date(value);
  if (isSet(value) && isDirectly(value, 'Set')) return new Set(value);
  return isRecord(value) ? { ...value, ...Object.fromEntries(Object.entries(value).map(entry)) } : value;
}
