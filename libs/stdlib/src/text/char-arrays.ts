import type { Budget, Render, TeaArray } from '@samovar/runtime';
import { Fault } from '@samovar/runtime';
import { stringArray } from '../collections/arrays';

// Tea has no `char`, so Java's `char[]` is a `String[]` here. Java's methods read a `char[]` as a text and any
// other array as an object, so the arrays that stand for one are remembered.
const charArrays = new WeakSet<object>();

export function toCharArray(text: string, budget: Budget): TeaArray<string> {
  budget.allowCollection(text.length);
  const characters = stringArray(text.split(''), budget);
  charArrays.add(characters);
  return characters;
}

/** Java's `String.valueOf`: the characters of a `char[]`, and the plain text of anything else. */
export function valueText(value: unknown, render: Render): string {
  if (!Array.isArray(value) || !charArrays.has(value)) return render.plainText(value);
  render.budget.tick(value.length);
  render.budget.allowString(value.reduce((length: number, each) => length + String(each).length, 0));
  return value.join('');
}

export function isCodePoint(value: number): boolean {
  return value >= 0 && value <= 0x10ffff;
}

export function characterOf(codePoint: number): string {
  if (isCodePoint(codePoint)) return String.fromCodePoint(codePoint);
  throw new Fault(`${codePoint} is not a code point`, { kind: 'argument' });
}
