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
    const hasValue = scanner.skipToValue();
    const quoted = hasValue ? scanner.quoted() : undefined;
    const value = hasValue ? (quoted ?? trim(scanner.bareValue())) : undefined;
    const warning =
      hasValue && quoted === undefined ? warnOfBraces(key, value!, scanner.restOfLine()) : undefined;

    scanner.skipWhitespace();
    const opensBlock = scanner.take('{');
    if (value !== undefined || !opensBlock)
      entries.push({ key, value: value ?? '', line, ...(warning && { warning }) });
    if (opensBlock && blocks.push({ prefix: `${key}.`, line }) > MAX_DEPTH) {
      refuse(`blocks nest more than ${MAX_DEPTH} deep`, line);
    }
  }

  const unclosed = blocks.pop();
  if (unclosed) refuse(`the block "${unclosed.prefix.slice(0, -1)}" is never closed`, unclosed.line);
  return entries;
}

/**
 * A brace ends a bare value, so `greeting = Hello {0}, welcome` is `Hello` with a block. A block that is meant
 * as one either stays open at the end of the line, or has keys with values: `db = main { user = tea }`.
 */
function warnOfBraces(key: string, value: string, restOfLine: string): string | undefined {
  if (
    !/^\{[^}]*\}/.test(restOfLine) ||
    /^\{\s*[\w.-]+(?:\s*[=:]|\s+[^\s}])[^}]*\}[\s}]*(?:[#!].*)?$/.test(restOfLine)
  )
    return undefined;
  return `${key} is only ${JSON.stringify(value)}, because a brace ends a value. Put quotes around a value that has braces.`;
}
