import { SamovarError, messageOf } from '@samovar/common';
import { type Diagnostic, type Formatted, formatTemplate } from '@samovar/compiler';
import { type LoadOptions, decodeText } from '@samovar/config';
import { writeDurably } from '@samovar/release';
import { access, chmod, chown, constants, readFile, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { templateNameOf } from '../roots/root';
import { declaredEncoding, encoderOf } from './encoding';

export type FormattedFile =
  | { readonly kind: 'unchanged' }
  | { readonly kind: 'changed'; save(): Promise<void> }
  | { readonly kind: 'broken'; readonly source: string; readonly diagnostics: readonly Diagnostic[] };

/** Formats one template, in the encoding that it has. Nothing is written until `save` is called. */
export async function formatFile(file: string, options: LoadOptions = {}): Promise<FormattedFile> {
  const bytes = await readFile(file);
  const encoding = await declaredEncoding(file, bytes, options);
  const source = decodeText(bytes, encoding).text;
  const { text, diagnostics } = formatSource(file, source);
  if (text === null)
    return { kind: 'broken', source, diagnostics: diagnostics.map((each) => ({ ...each, file })) };
  if (text === source) return { kind: 'unchanged' };

  const formatted = encoderOf(source, bytes, encoding)?.(text);
  if (!formatted || decodeText(formatted, encoding).text !== text) {
    throw new SamovarError('its text cannot be written back byte for byte', {
      place: { file },
      remedy: 'Save it as UTF-8, or set template.file.encoding to the encoding that it has.',
    });
  }
  return { kind: 'changed', save: () => replace(file, formatted) };
}

function formatSource(file: string, source: string): Formatted {
  try {
    return formatTemplate(templateNameOf(path.basename(file).normalize()), source);
  } catch (cause) {
    throw new SamovarError(messageOf(cause), { place: { file }, cause });
  }
}

/** Replaces a file in one step. A link to it stays a link, and it keeps its permissions. */
async function replace(file: string, bytes: Buffer): Promise<void> {
  const real = await realpath(file);
  // A rename would replace a read-only file too.
  await access(real, constants.W_OK);
  const { mode, uid, gid } = await stat(real);
  await writeDurably(real, bytes, mode);
  if (process.getuid?.() === 0) await chown(real, uid, gid);
  await chmod(real, mode);
}
