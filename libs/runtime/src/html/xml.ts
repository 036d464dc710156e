import { entity, replacing } from './encodings';

/* eslint-disable no-control-regex -- XML's rules are about control characters. */

/** The only characters beyond ASCII that XML forbids. */
export const NONCHARACTERS = /[\ufffe\uffff]/;

/** XML has no way to write these, not even as references. */
export const replaceForbidden = replacing(/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g, () => '\ufffd');

/** A parser turns a carriage return into a line feed, and any of these in an attribute into a space. */
export const escapeCarriageReturns = replacing(/\r/g, entity);
export const escapeAttributeSpaces = replacing(/[\t\n\r]/g, entity);

/** A comment cannot hold `--`. */
export const escapeDoubleHyphens = replacing(/-(?=-)/g, entity);

/**
 * Keeps data from ending a CDATA section, alone or with the author's text beside it, by starting another
 * section in the middle of anything that could become `]]>`.
 */
export function splitCdata(text: string, isAfterBracket: boolean): string {
  const split = text.replace(/\](?=>|$)/g, ']]]><![CDATA[').replaceAll('\r', ']]>&#13;<![CDATA[');
  return isAfterBracket && text.startsWith('>') ? `]]><![CDATA[${split}` : split;
}
