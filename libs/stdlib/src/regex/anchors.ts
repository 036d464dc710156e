import { previousPosition } from '@samovar/runtime';
import { isWordCharacter } from './char-sets';
import type { Anchor, CharSet } from './syntax';

export const atStart: Anchor = (_text, position) => position === 0;

export const atEnd: Anchor = (text, position) => position === text.length;

export const atWordBoundary: Anchor = (text, position) => {
  const before = position > 0 && isWordCharacter(text.codePointAt(previousPosition(text, position))!);
  return before !== (position < text.length && isWordCharacter(text.codePointAt(position)!));
};

/** `^` under `(?m)`. As in Java, the end of the text starts no line. */
export function atLineStart(terminators: CharSet): Anchor {
  return (text, position) =>
    position < text.length &&
    (position === 0 ||
      (terminators(text.charCodeAt(position - 1)) && !splitsCrLf(text, position, terminators)));
}

/** `$` under `(?m)`. */
export function atLineEnd(terminators: CharSet): Anchor {
  return (text, position) =>
    position === text.length ||
    (terminators(text.charCodeAt(position)) && !splitsCrLf(text, position, terminators));
}

/** Plain `$`: the end, or before a line break that ends the text. */
export function atLastLineEnd(terminators: CharSet): Anchor {
  const isLineEnd = atLineEnd(terminators);
  return (text, position) =>
    isLineEnd(text, position) &&
    (position >= text.length - 1 || (position === text.length - 2 && text.endsWith('\r\n')));
}

function splitsCrLf(text: string, position: number, terminators: CharSet): boolean {
  return text[position - 1] === '\r' && text[position] === '\n' && terminators(0x0d);
}
