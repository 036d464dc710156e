import { Context } from '../escaping/context';
import type { DataKind, Language, Shortcut, UnsafeRole } from '../escaping/language';
import { isSpace } from '../escaping/scanning';
import { escapeInMarkup } from './escaper';
import { IN_TEXT, type ParserState, isXml } from './parser-state';
import { step } from './tokenizer';

function roleOf({ state, value }: ParserState, kind: DataKind): string | undefined {
  switch (state) {
    case 'endTagOpen':
    case 'declaration':
      return 'a tag name';
    // A number may finish a name, as in `<h<% level %>>`, because digits cannot spell `script` or
    // `onclick`. Straight after `<`, a digit is ordinary text.
    case 'tagOpen':
    case 'tagName':
      return kind === 'number' ? undefined : 'a tag name';
    case 'attributeName':
      return kind === 'number' ? undefined : 'an attribute name';
    case 'tag':
    case 'selfClosing':
    case 'afterAttributeName':
      return 'an attribute name';
    default: {
      const isHtml = kind === 'markup' || kind === 'escapedHtml';
      return value === 'document' && !isHtml ? 'the HTML of a srcdoc attribute' : undefined;
    }
  }
}

function unsafeRole(parser: ParserState, kind: DataKind): UnsafeRole | undefined {
  const role = roleOf(parser, kind);
  if (role === undefined) return undefined;
  return parser.syntax === 'embedded' ? { role, onlyStrict: true } : { role };
}

function shortcut(parser: ParserState): Shortcut {
  const { state, value, quote, inner, pending, dropsLineBreak } = parser;
  if (state !== 'value') {
    const isText = state === 'text' || state === 'rawText' || state === 'bogusComment';
    if (!isText || inner || pending || dropsLineBreak) return 'none';
    return isXml(parser) ? 'xml' : 'html';
  }
  if (quote === '' || (value !== 'plain' && value !== 'prose')) return 'none';
  if (inner && inner.shortcut !== 'verbatim') return pending ? 'none' : inner.shortcut;
  return isXml(parser) ? 'xmlAttribute' : 'html';
}

function isProse({ state, value, syntax, content, inner }: ParserState): boolean {
  if (inner) return inner.isProse;
  if (state === 'value' || state === 'beforeValue') return value === 'prose';
  if (syntax === 'xml' || syntax === 'mixed') return content === 'escapedHtml';
  return state === 'text' || state === 'rawText' || state === 'comment' || state === 'cdata';
}

/** HTML and XML. */
export const markup: Language<ParserState> = {
  name: 'markup',
  step: (parser, char) => step(parser, char, parser.syntax === 'embedded' ? null : EMBEDDED_HTML),
  escape: escapeInMarkup,
  shortcut,
  isProse,
  unsafeRole,
  // Without the quotes, `title=<% '' %> class=x` would take the next attribute as its value.
  adjustLiteral: ({ state }, literal) =>
    state.afterData && isSpace(literal.charAt(0)) ? `""${literal}` : literal,
};

const EMBEDDED_HTML: Context = Context.of(markup, { ...IN_TEXT, syntax: 'embedded' });

export const HTML = Context.of(markup, IN_TEXT);
export const XHTML = Context.of(markup, { ...IN_TEXT, syntax: 'xhtml' });
export const XML = Context.of(markup, { ...IN_TEXT, syntax: 'xml' });
