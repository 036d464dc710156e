import { type Analysis, type Span, pathAt } from '@samovar/compiler';
import type { DeclarationLocation } from '@samovar/runtime';
import type { Snapshot } from '../workspace/snapshot';
import { isArgumentOf } from './arguments';

export interface MessageKey extends Span {
  readonly translations: readonly { tag: string; text: string; location: DeclarationLocation }[];
}

/** The message that the string at an offset names, if it is the key in `message('key')`. */
export function messageKeyAt(site: Snapshot, analysis: Analysis, offset: number): MessageKey | undefined {
  const path = pathAt(analysis.syntax.tree, offset);
  const node = path.at(-1);
  if (node?.kind !== 'string' || !isArgumentOf(analysis, path, 'message')) return undefined;
  const translations = site.messages.files.flatMap(({ file, tag, messages }) => {
    const entry = messages.get(node.text);
    return entry ? { tag, text: entry.text, location: { file, ...entry.location } } : [];
  });
  return { start: node.start, end: node.end, translations };
}
