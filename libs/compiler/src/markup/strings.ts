import type { DataKind } from '@samovar/runtime';
import type { At } from './outline';
import type { Contexts } from './contexts';

export interface TemplateSpan {
  readonly template: string;
  readonly at: At;
}

/** Analyses the printing of a value at `span`, and gives the contexts that follow it. */
export type Replay = (contexts: Contexts, span: TemplateSpan) => Contexts;

/** Data, with the author's literals that may be in it because they passed through a function or a collection. */
export interface DataValue {
  readonly data: DataKind;
  readonly literals?: readonly string[];
}

/** What a string may be, at one point of one call. Values are shared, so they form a graph. */
export type StringValue =
  | string
  | null
  | DataValue
  | { readonly joined: readonly StringValue[]; readonly height: number }
  | { readonly either: readonly StringValue[]; readonly height: number }
  | { readonly replay: Replay; readonly height: number };

export type Variables = Map<number, StringValue>;

export const DATA: StringValue = { data: 'text' };

/** A value built in more steps than this is no longer followed. */
const MAX_HEIGHT = 200;

export function joined(parts: readonly StringValue[]): StringValue {
  const height = heightAbove(parts);
  return height > MAX_HEIGHT ? null : { joined: parts, height };
}

export function either(choices: readonly StringValue[]): StringValue {
  if (choices.every((choice) => areAlike(choice, choices[0]!))) return choices[0]!;
  const height = heightAbove(choices);
  return height > MAX_HEIGHT ? null : { either: choices, height };
}

/** A value that `replay` prints, and that is made of `parts`. */
export function replayed(replay: Replay, parts: readonly StringValue[]): StringValue {
  const height = heightAbove(parts);
  return height > MAX_HEIGHT ? null : { replay, height };
}

/** The variables where two paths meet. */
export function mergeVariables(a: Variables, b: Variables): Variables {
  if (a === b) return a;
  const merged = new Map(a);
  for (const [slot, value] of b) {
    const other = a.get(slot);
    if (other !== value) merged.set(slot, other === undefined ? value : either([other, value]));
  }
  return merged;
}

/** Whether a value refers to no other value, and so means the same in any call. */
export function isSimple(value: StringValue): boolean {
  return value === null || typeof value === 'string' || 'data' in value;
}

function areAlike(a: StringValue, b: StringValue): boolean {
  const kind = dataKindOf(a);
  return a === b || (kind !== undefined && kind === dataKindOf(b));
}

/** The kind of a value that is data, and holds no literal. */
function dataKindOf(value: StringValue): DataKind | undefined {
  return typeof value === 'object' && value && 'data' in value && !value.literals ? value.data : undefined;
}

function heightAbove(values: readonly StringValue[]): number {
  const heightOf = (value: StringValue): number =>
    typeof value === 'object' && value && 'height' in value ? value.height : 0;
  return 1 + values.reduce((most: number, value) => Math.max(most, heightOf(value)), 0);
}
