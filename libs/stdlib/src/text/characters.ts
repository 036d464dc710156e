/** What `trim` removes. */
function isSpaceOrControl(code: number): boolean {
  return code <= 0x20;
}

export function trimStart(text: string, isBlank = isSpaceOrControl): string {
  let start = 0;
  while (start < text.length && isBlank(text.charCodeAt(start))) start++;
  return text.slice(start);
}

export function trimEnd(text: string, isBlank = isSpaceOrControl): string {
  let end = text.length;
  while (end > 0 && isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(0, end);
}

export function trim(text: string, isBlank = isSpaceOrControl): string {
  return trimEnd(trimStart(text, isBlank), isBlank);
}

export function isDigit(character: string): boolean {
  return /\p{Nd}/u.test(character);
}

/** The value of a digit of any script, or of a Latin letter, in this radix; else -1. */
export function digitValue(character: string, radix: number): number {
  let value = parseInt(character, 36);
  if (Number.isNaN(value) && isDigit(character)) {
    // Unicode keeps each script's digits together, from zero to nine.
    const code = character.codePointAt(0)!;
    let zero = code;
    while (isDigit(String.fromCodePoint(zero - 1))) zero--;
    value = (code - zero) % 10;
  }
  return value < radix && radix >= 2 && radix <= 36 ? value : -1;
}
