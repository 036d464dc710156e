/** A key and its text as a file has them, before substitution. */
export interface Entry {
  readonly key: string;
  readonly value: string;
  readonly line: number;
  /** Says why the file may not mean what its author intended. */
  readonly warning?: string;
}

export const MAX_FILE_BYTES = 2 ** 20;
export const MAX_DEPTH = 64;
/** Every key repeats its prefix, so without this a small file could expand without bound. */
export const MAX_KEY_LENGTH = 1024;

/** Java's `trim`: it strips control characters and spaces, and leaves U+00A0. */
export function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 0x20) start++;
  while (end > start && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(start, end);
}
