import type { SourceLocation } from '@samovar/common';

/** Where a value came from. */
export interface Origin extends SourceLocation {
  /** The folder that relative paths and modules in the value start from. */
  readonly base: string;
}

export interface Property {
  readonly value: string;
  readonly origin: Origin;
}

/** Dotted keys and their text, in order of first appearance. */
export type Properties = ReadonlyMap<string, Property>;

/** The keys under `prefix.`, with that prefix removed. */
export function section(properties: Properties, prefix: string): Map<string, Property> {
  const start = `${prefix}.`;
  const found = new Map<string, Property>();
  for (const [key, property] of properties) {
    if (key.startsWith(start)) found.set(key.slice(start.length), property);
  }
  return found;
}

/** The text of each property, without its origin. */
export function valuesOf(properties: Properties): Map<string, string> {
  return new Map([...properties].map(([key, { value }]) => [key, value]));
}
