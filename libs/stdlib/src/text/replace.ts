import type { Budget } from '@samovar/runtime';

/** Builds a copy of a text from left to right, with parts of it replaced. */
class Rewriter {
  private result = '';
  private copied = 0;

  constructor(
    private readonly text: string,
    private readonly budget: Budget,
  ) {}

  replace(position: number, length: number, replacement: string): void {
    this.budget.allowString(this.result.length + position - this.copied + replacement.length);
    this.budget.charge(replacement.length);
    this.result += this.text.slice(this.copied, position) + replacement;
    this.copied = position + length;
  }

  finish(): string {
    this.replace(this.text.length, 0, '');
    return this.result;
  }
}

/** Replaces the `length` characters at each of `positions`, which rise. */
export function replaceAt(
  text: string,
  positions: Iterable<number>,
  length: number,
  replacement: string,
  budget: Budget,
): string {
  const rewriter = new Rewriter(text, budget);
  for (const position of positions) rewriter.replace(position, length, replacement);
  return rewriter.finish();
}

/** Replaces every key in one pass, preferring the longest at each position. */
export function replaceKeys(
  text: string,
  pairs: readonly (readonly [string, string])[],
  budget: Budget,
): string {
  const byFirstCharacter = new Map<string | undefined, (readonly [string, string])[]>();
  for (const pair of pairs.toSorted(([a], [b]) => b.length - a.length)) {
    const first = pair[0][0];
    if (!byFirstCharacter.get(first)?.push(pair)) byFirstCharacter.set(first, [pair]);
  }
  const rewriter = new Rewriter(text, budget);
  for (let position = 0; position < text.length;) {
    budget.tick();
    const [key, replacement] =
      byFirstCharacter.get(text[position])?.find(([each]) => {
        budget.charge(each.length);
        return text.startsWith(each, position);
      }) ?? [];
    if (key) rewriter.replace(position, key.length, replacement ?? '');
    position += key?.length ?? 1;
  }
  return rewriter.finish();
}
