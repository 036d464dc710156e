import { type ResponseLanguage, languageOf } from '@samovar/runtime';
import { type Charset, UTF_8, requireCharset } from './charsets';
import { headerValue } from './headers';

export interface ContentType {
  /** The header's value, with the charset declared for text. */
  readonly header: string;
  /** In lower case, without parameters. */
  readonly essence: string;
  readonly charset: Charset;
  /** How a template's data is escaped. */
  readonly language: ResponseLanguage;
}

const TEXTUAL = /^text\/|[/+](?:json|xml)$|^application\/(?:csv|javascript|x-ndjson)$/;

export function essenceOf(header: string): string {
  const end = header.indexOf(';');
  return (end < 0 ? header : header.slice(0, end)).trim().toLowerCase();
}

export function charsetNameOf(header: string | null | undefined): string | undefined {
  return /;\s*charset\s*=\s*"?([^\s;"]+)/i.exec(header ?? '')?.[1];
}

export function isTextual(essence: string): boolean {
  return TEXTUAL.test(essence);
}

export function parseContentType(text: string): ContentType {
  const given = headerValue(text);
  const essence = essenceOf(given);
  const charset = charsetNameOf(given);
  return {
    header: charset === undefined && isTextual(essence) ? `${given}; charset=utf-8` : given,
    essence,
    charset: charset === undefined ? UTF_8 : requireCharset(charset),
    language: languageOf(given),
  };
}

/** For bytes that are sent as they are, whatever charset the header names. */
export function storedContentType(text: string): ContentType {
  return { header: headerValue(text), essence: essenceOf(text), charset: UTF_8, language: languageOf(text) };
}

export const HTML = parseContentType('text/html');
export const PLAIN_TEXT = parseContentType('text/plain');
export const JSON_TYPE = parseContentType('application/json');
export const BYTES = parseContentType('application/octet-stream');
