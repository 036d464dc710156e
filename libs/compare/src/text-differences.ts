import { diffArrays, diffWordsWithSpace } from 'diff';

/** Lines that stand in one page and not in the other. */
export interface TextDifference {
  /** Where it is in our page, from 1. */
  readonly line: number;
  readonly theirs: readonly string[];
  readonly ours: readonly string[];
  /** The positions in our page at which a run of differing characters starts. */
  readonly positions: readonly number[];
}

/** Finding the least difference takes quadratic time. Texts that are further apart than this differ as a whole. */
const EFFORT = { maxEditLength: 2_000 };

/** Compares two pages line by line, overlooking what `ignored`, a global expression, matches. */
export function textDifferences(theirs: string, ours: string, ignored?: RegExp): TextDifference[] {
  const [theirLines, ourLines] = [linesOf(theirs), linesOf(ours)];
  const masked = (lines: string[]): string[] =>
    ignored ? lines.map((line) => line.replace(ignored, '')) : lines;
  const changes = diffArrays(masked(theirLines), masked(ourLines), EFFORT) ?? [
    { count: theirLines.length, removed: true, added: false },
    { count: ourLines.length, removed: false, added: true },
  ];

  const found: TextDifference[] = [];
  let [theirLine, ourLine, position] = [0, 0, 0];
  for (let index = 0; index < changes.length; index++) {
    const { count, removed, added } = changes[index]!;
    const replacement = removed && changes[index + 1]?.added ? changes[++index]!.count : 0;
    const their = theirLines.slice(theirLine, (theirLine += added ? 0 : count));
    const our = ourLines.slice(ourLine, ourLine + (removed ? replacement : count));
    if (removed || added) {
      const positions = changedPositions(their.join(''), our.join('')).map((each) => position + each);
      found.push({ line: ourLine + 1, theirs: their, ours: our, positions });
    }
    ourLine += our.length;
    position += our.join('').length;
  }
  return found;
}

/** Each line keeps its end, so that the lines joined are the text. */
function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function changedPositions(theirs: string, ours: string): number[] {
  const changes = diffWordsWithSpace(theirs, ours, EFFORT);
  if (!changes) return [sharedLength(theirs, ours)];
  const positions: number[] = [];
  let position = 0;
  changes.forEach(({ value, added, removed }, index) => {
    const [before, after] = [changes[index - 1], changes[index + 1]];
    // One word may have two writers, as `item` and `7` do in `item7`.
    if (added) positions.push(position + (before?.removed ? sharedLength(before.value, value) : 0));
    else if (removed && !after?.added) positions.push(position);
    if (!removed) position += value.length;
  });
  return positions;
}

/** The length of the start that two texts have in common. */
export function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
