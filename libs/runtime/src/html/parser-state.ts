// A model of the HTML tokenizer (https://html.spec.whatwg.org/multipage/parsing.html#tokenization)
// that remembers only what escaping needs, so that it has finitely many states. XML is read as the standard
// reads foreign content, such as SVG in a page: no element holds raw text, and there are CDATA sections.

import type { Context } from '../escaping/context';
import type { LanguageState } from '../escaping/language';

export type TokenizerState =
  | 'text'
  | 'tagOpen'
  | 'endTagOpen'
  | 'tagName'
  | 'tag'
  | 'selfClosing'
  | 'attributeName'
  | 'afterAttributeName'
  | 'beforeValue'
  | 'value'
  | 'declaration'
  | 'comment'
  | 'bogusComment'
  | 'cdata'
  | 'rawText';

/**
 * - `embedded` is HTML inside a script template, a conditional comment or a CDATA section.
 * - `xhtml` is XML that a browser shows and runs, SVG included.
 * - `xml` gives no name a browser's meaning. It becomes `mixed` when it declares a namespace that does.
 */
export type Syntax = 'html' | 'embedded' | 'xhtml' | 'xml' | 'mixed';

/**
 * - `prose` is for people, as `alt` is.
 * - `document` is `srcdoc`.
 * - `watched` tells what another part of the element means, as the `type` of a script does.
 * - `directive` is a framework's attribute that is still empty. Data may be the whole of it.
 */
export type ValueKind = 'plain' | 'prose' | 'document' | 'watched' | 'directive';

/** What the markup read so far means for the next character. */
export interface ParserState extends LanguageState {
  readonly syntax: Syntax;
  /** The open `<svg>` and `<math>` elements (`s`, `m`), and those within them that hold HTML again (`h`). */
  readonly foreign: string;
  /** What the text of the present foreign or XML element is. `escapedHtml` is a feed's description. */
  readonly content: '' | 'script' | 'style' | 'escapedHtml';
  readonly state: TokenizerState;
  /** The element whose tag or raw text is being read, if its name matters. An end tag's begins with `/`. */
  readonly element: string;
  /** The word that was found in a `watched` value of this tag. */
  readonly hint: string;
  /**
   * The last characters read, while they may still become a name or delimiter that matters: `scr` on the
   * way to `script`.
   */
  readonly pending: string;
  readonly value: ValueKind;
  /** The quote that opened the attribute value; empty for an unquoted value. */
  readonly quote: string;
  /** Data was empty where an unquoted value should begin. */
  readonly afterData: boolean;
  /** A parser would drop a line break here, at the start of a `<textarea>` or `<pre>`. */
  readonly dropsLineBreak: boolean;
  /** In a script: 1 after `<!--`, and 2 after a `<script` within that, where `</script>` does not end it. */
  readonly scriptNesting: number;
  /** The context of the language that this value, text or comment is written in. */
  readonly inner: Context | null;
}

export const IN_TEXT: ParserState = {
  syntax: 'html',
  foreign: '',
  content: '',
  state: 'text',
  element: '',
  hint: '',
  pending: '',
  value: 'plain',
  quote: '',
  afterData: false,
  dropsLineBreak: false,
  scriptNesting: 0,
  inner: null,
};

/** Enters a state, and keeps only what outlasts a tag. */
export function enter({ syntax, foreign, content }: ParserState, state: TokenizerState): ParserState {
  return { ...IN_TEXT, syntax, foreign, content, state };
}

export function isXml({ syntax }: ParserState): boolean {
  return syntax !== 'html' && syntax !== 'embedded';
}

/** Whether tags are read by the rules for foreign content. */
export function isForeign(parser: ParserState): boolean {
  return isXml(parser) || /[sm]$/.test(parser.foreign);
}
