import type { Budget } from '@samovar/runtime';

/** Maps the code points that differ only by case to one of them. */
export type CaseFold = (codePoint: number) => number;

export interface CaseRules {
  readonly lower: CaseFold;
  readonly upper: CaseFold;
}

export const ASCII_CASE: CaseRules = {
  lower: (code) => (code >= 0x41 && code <= 0x5a ? code + 0x20 : code),
  upper: (code) => (code >= 0x61 && code <= 0x7a ? code - 0x20 : code),
};

export const UNICODE_CASE: CaseRules = {
  lower: (code) => single(String.fromCodePoint(UNICODE_CASE.upper(code)).toLowerCase()) ?? code,
  upper: (code) => single(String.fromCodePoint(code).toUpperCase()) ?? code,
};

function single(text: string): number | undefined {
  return [...text].length === 1 ? text.codePointAt(0) : undefined;
}

/** A form in which texts that differ only by case are equal. It goes by character, so `ß` is not `SS`. */
export function foldCase(text: string, budget: Budget): string {
  budget.charge(text.length);
  if (!/[^ -~\s]/.test(text)) return text.toLowerCase();
  let folded = '';
  for (const character of text) {
    budget.tick();
    folded += String.fromCodePoint(UNICODE_CASE.lower(character.codePointAt(0)!));
  }
  return folded;
}
