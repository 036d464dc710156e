import { type Diagnostic, formatDiagnostic } from '@samovar/compiler';
import { decodeText } from '@samovar/config';
import { asBuffer } from '@samovar/release';
import { MESSAGES_FOLDER } from '@samovar/runtime';
import { templateNameOf } from './roots/root';
import type { Sources } from './sources/sources';

/** Each diagnostic with its excerpt from `sources`. */
export function formatDiagnostics(
  diagnostics: readonly Diagnostic[],
  { templates, files }: Sources,
  options?: { readonly colour?: boolean },
): string[] {
  const textOf = (file: string): string | undefined => {
    const messages = file.startsWith(MESSAGES_FOLDER) ? files.get(file) : undefined;
    return messages ? decodeText(asBuffer(messages.bytes)).text : templates.get(templateNameOf(file))?.text;
  };
  return diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, textOf(diagnostic.file), options));
}
