import { type Diagnostic, hasErrors } from '../diagnostics/diagnostic';
import { type TemplateSyntax, readSyntax } from '../parse/read-syntax';
import { layOut } from './layout';

export interface Formatted {
  /** Null if the template has a syntax error. */
  readonly text: string | null;
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * Lays out the code of a template. Its text, comments, line ends and byte-order mark are kept.
 *
 * It throws rather than give a result that parses differently.
 */
export function formatTemplate(name: string, text: string): Formatted {
  const before = readSyntax(name, text);
  const { diagnostics } = before;
  if (hasErrors(diagnostics)) return { text: null, diagnostics };

  const formatted = layOut(before);
  if (formatted !== text) {
    const after = readSyntax(name, formatted);
    if (hasErrors(after.diagnostics) || contentOf(after) !== contentOf(before)) {
      throw new Error('the formatted template would not parse as the original does');
    }
  }
  return { text: formatted, diagnostics };
}

/** The tree and the words of the comments, without positions. */
function contentOf({ tree, trivia, source }: TemplateSyntax): string {
  const words = trivia.map(({ start, end }) => source.text.slice(start, end).replace(/\s/g, ''));
  return JSON.stringify([tree, words], (key, value: unknown) => {
    if (key === 'start' || key === 'end') return undefined;
    return typeof value === 'bigint' ? String(value) : value;
  });
}
