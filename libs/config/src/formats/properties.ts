import { SamovarError } from '@samovar/common';
import { type Entry, MAX_DEPTH, MAX_KEY_LENGTH, trim } from './entry';
import { PropertiesScanner } from './properties-scanner';

interface Block {
  readonly prefix: string;
  readonly line: number;
}

/** Reads enhanced properties: a sequence of `key [value] [{ ... }]`. */
export function parseProperties(text: string, file: string): Entry[] {
  const scanner = new PropertiesScanner(text, file);
  const entries: Entry[] = [];
  const blocks: Block[] = [];
  const refuse = (problem: string, line: number, remedy?: string): never => {
    throw new SamovarError(problem, { place: { file, line }, remedy });
  };

  while (scanner.skipToToken()) {
    const { line } = scanner;
    if (scanner.take('}')) {
      if (!blocks.pop()) refuse('this "}" closes no block', line, 'Quote a value that holds braces.');
      continue;
    }
    if (scanner.take('{')) refuse('this block has no key', line, 'Put "{" directly after its key.');

    const key = (blocks.at(-1)?.prefix ?? '') + (scanner.quoted() ?? scanner.bareKey());
    if (key.length > MAX_KEY_LENGTH) refuse(`a key is longer than ${MAX_KEY_LENGTH} characters`, line);
    const value = scanner.skipToValue() ? (scanner.quoted() ?? trim(scanner.bareValue())) : undefined;

    scanner.skipWhitespace();
    const opensBlock = scanner.take('{');
    if (value !== undefined || !opensBlock) entries.push({ key, value: value ?? '', line });
    if (opensBlock && blocks.push({ prefix: `${key}.`, line }) > MAX_DEPTH) {
      refuse(`blocks nest more than ${MAX_DEPTH} deep`, line);
    }
  }

  const unclosed = blocks.pop();
  if (unclosed) refuse(`the block "${unclosed.prefix.slice(0, -1)}" is never closed`, unclosed.line);
  return entries;
}
