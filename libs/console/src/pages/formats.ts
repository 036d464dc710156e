import { stackPieces } from '../code/pieces';
import type { Piece } from '../views/code';
import type { FormatFunctions } from '../views/formats';
import { ago, count, duration, plural, size } from '../units';

export class Formats implements FormatFunctions {
  readonly count = count;
  readonly plural = plural;
  readonly duration = duration;
  readonly bytes = size;
  readonly ago = ago;

  isoTime(time: number): string {
    return new Date(time).toISOString();
  }

  percentage(part: number, whole: number): string {
    return `${count(whole > 0 ? (part / whole) * 100 : 0)}%`;
  }

  sentence(message: string): string {
    const start = message.replace(
      /^(?:the|there|this|a|no|release|canary|staging|give|cannot|nothing|candidate|forced,|staging's) /,
      capitalised,
    );
    return /[.)]$/.test(start) ? start : `${start}.`;
  }

  linkStack(stack: string): Piece[] {
    return stackPieces(stack);
  }
}

function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
