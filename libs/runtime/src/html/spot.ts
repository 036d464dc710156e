// A model of the HTML tokenizer (https://html.spec.whatwg.org/multipage/parsing.html#tokenization)
// that remembers only what escaping needs, so that it has finitely many states.

export type SpotState =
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

export interface Spot {
  readonly state: SpotState;
  /** One of the raw-text elements, inside it or its start tag; else empty. */
  readonly element: string;
  /** The last characters, as far as they may begin something that matters; `*` for any other name. */
  readonly pending: string;
  readonly value: ValueKind;
  /** Empty for an unquoted value. */
  readonly quote: string;
  readonly url: UrlPart;
  /** The value holds several URLs, with white space between them. */
  readonly isUrlList: boolean;
  /** Data has written part of the URL's scheme, or all (nothing) of an unquoted value. */
  readonly touched: boolean;
  /** In a script: 1 after `<!--`, and 2 after a `<script` within that, where `</script>` does not end it. */
  readonly scriptNesting: number;
}

export const TEXT_SPOT: Spot = {
  state: 'text',
  element: '',
  pending: '',
  value: 'plain',
  quote: '',
  url: 'start',
  isUrlList: false,
  touched: false,
  scriptNesting: 0,
};
