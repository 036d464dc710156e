import { type SourceLocation, SamovarError } from '@samovar/common';
import { MAX_DEPTH, MAX_FILE_BYTES } from './entry';

export type Variables = ReadonlyMap<string, string>;

/**
 * Replaces each `${name}` or `${name:default}`, once, from left to right. References may nest. One with
 * neither a variable nor a default stays as it is, and inserted text is not scanned again.
 */
export function substitute(text: string, variables: Variables, place: SourceLocation): string {
  let position = 0;

  const expandUntil = (stops: string, depth: number): string => {
    let result = '';
    while (position < text.length && !stops.includes(text.charAt(position))) {
      result += text.startsWith('${', position) ? reference(depth + 1) : text.charAt(position++);
      if (result.length > MAX_FILE_BYTES) throw new SamovarError('this value grows too long', { place });
    }
    return result;
  };

  const reference = (depth: number): string => {
    if (depth > MAX_DEPTH) throw new SamovarError(`references nest more than ${MAX_DEPTH} deep`, { place });
    const start = position;
    position += '${'.length;
    const name = expandUntil(':}', depth);
    let fallback: string | undefined;
    if (text.charAt(position) === ':') {
      position++;
      fallback = expandUntil('}', depth);
    }
    if (text.charAt(position++) !== '}') throw new SamovarError('a "${" has no closing "}"', { place });
    return variables.get(name) ?? fallback ?? text.slice(start, position);
  };

  return text.includes('${') ? expandUntil('', 0) : text;
}
