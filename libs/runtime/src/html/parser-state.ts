// A model of the HTML tokenizer (https://html.spec.whatwg.org/multipage/parsing.html#tokenization)
// that remembers only what escaping needs, so that it has finitely many states.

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
  | 'rawText';

/** What an attribute's value means to a browser. `document` is `srcdoc`. */
export type ValueKind = 'plain' | 'url' | 'script' | 'style' | 'document';

/** `slash` is a URL that so far is one slash, to which a second would add a host. */
export type UrlPart = 'start' | 'scheme' | 'slash' | 'path' | 'query';

/** What the HTML read so far means for the next character. `HtmlContext` interns these. */
export interface ParserState {
  readonly state: TokenizerState;
  /** The raw-text element, such as `script`, whose start tag or content is being read; otherwise empty. */
  readonly element: string;
  /**
   * The last characters read, while they may still become a name or delimiter that matters: `scr` on the
   * way to `script`. It is `*` once a name is known not to matter.
   */
  readonly pending: string;
  readonly value: ValueKind;
  /** The quote that opened the attribute value; empty for an unquoted value. */
  readonly quote: string;
  readonly url: UrlPart;
  /** The value holds several URLs, with white space between them. */
  readonly isUrlList: boolean;
  /**
   * Data has written part of the URL's scheme, or was empty where an unquoted value should begin. The next
   * literal may then need adjusting: see `adjustLiteral`.
   */
  readonly afterData: boolean;
  /** In a script: 1 after `<!--`, and 2 after a `<script` within that, where `</script>` does not end it. */
  readonly scriptNesting: number;
}

export const IN_TEXT: ParserState = {
  state: 'text',
  element: '',
  pending: '',
  value: 'plain',
  quote: '',
  url: 'start',
  isUrlList: false,
  afterData: false,
  scriptNesting: 0,
};
