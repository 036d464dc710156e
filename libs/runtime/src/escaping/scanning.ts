// The languages read one character at a time, and remember only text that may still matter.

export const isSpace = (char: string): boolean => char !== '' && ' \t\n\f\r'.includes(char);
export const isLetter = (char: string): boolean => char >= 'a' && char <= 'z';

/** A name that is known not to matter. */
export const OTHER = '*';

/** Adds a character to a name, while that may still become one of `known`. */
export function grow(name: string, char: string, known: readonly string[]): string {
  return known.some((candidate) => candidate.startsWith(name + char)) ? name + char : OTHER;
}

/** The longest end of `text` that may still become one of `sequences`: `</s` of `a</s`, for `</script`. */
export function watch(text: string, sequences: readonly string[]): string {
  let recent = text;
  while (recent !== '' && !sequences.some((sequence) => sequence.startsWith(recent)))
    recent = recent.slice(1);
  return recent;
}

/** The part of the text after a value that lies before `end`. */
export function upTo(next: string | null, end: RegExp): string | null {
  const index = next?.search(end) ?? -1;
  return index < 0 ? next : next!.slice(0, index);
}

export const words = (list: string): string[] => list.split(/\s+/);
