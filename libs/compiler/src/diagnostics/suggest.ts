import { distance } from 'fastest-levenshtein';

const LONGEST_COMPARED = 100;

/** The known name that `written` most likely misspells. */
export function nearest(written: string, known: Iterable<string>): string | undefined {
  if (written.length > LONGEST_COMPARED) return undefined;
  const wanted = written.toLowerCase();
  const letters = (name: string): string => [...name].sort().join('');
  let best: string | undefined;
  let bestDistance = Math.floor(written.length / 3) + 1;
  for (const name of known) {
    if (name === written || Math.abs(name.length - written.length) > bestDistance) continue;
    const lower = name.toLowerCase();
    let edits = distance(wanted, lower);
    // Two swapped letters count as one typing mistake.
    if (edits === 2 && letters(wanted) === letters(lower)) edits = 1;
    if (edits < bestDistance || (edits === bestDistance && best !== undefined && name < best)) {
      [best, bestDistance] = [name, edits];
    }
  }
  return best;
}

/** A sentence to append to a message, or nothing. */
export function didYouMean(written: string, known: Iterable<string>): string {
  const name = nearest(written, known);
  return name === undefined ? '' : ` Did you mean \`${name}\`?`;
}
