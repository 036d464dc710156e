import { replacing } from '../html/encodings';
import { Context } from './context';
import type { Data, Language, LanguageState, Written } from './language';
import { isSpace, upTo, watch, words } from './scanning';
import { IMAGE_URL } from './url';

interface StyleState extends LanguageState {
  /** `beforeUrl` is after `url(`, and `url` is an address there without quotes. */
  readonly mode: 'value' | 'string' | 'comment' | 'beforeUrl' | 'url';
  /** What ends the string, comment or address. */
  readonly end: string;
  readonly pending: string;
  /** The context of the address in `url(...)`. */
  readonly inner: Context | null;
}

const IN_VALUE: StyleState = { mode: 'value', end: '', pending: '', inner: null };

/** The functions that only compute. None fetches anything, or ends like the name of one that does. */
const FUNCTIONS = new Set(
  words(`rgb rgba hsl hsla hwb lab lch oklab oklch color color-mix light-dark calc min max clamp round mod rem
    var env minmax repeat fit-content cubic-bezier steps linear matrix matrix3d perspective translate
    translatex translatey translatez translate3d scale scalex scaley scalez scale3d rotate rotatex rotatey
    rotatez rotate3d skew skewx skewy blur brightness contrast drop-shadow grayscale hue-rotate invert opacity
    saturate sepia circle ellipse inset polygon rect linear-gradient radial-gradient conic-gradient
    repeating-linear-gradient repeating-radial-gradient repeating-conic-gradient`),
);

/** A name in quotes, as a font's is. */
const QUOTED_NAME = /"[\w \u0080-\uffff-]*"|'[\w \u0080-\uffff-]*'/g;
/** A character that no value needs, or a `/` or `*` that could be part of a comment or a host's name. */
const NOT_A_VALUE = /[^\w #%.,+*/()\u0080-\uffff-]|[/*]{2}|^[/*]|[/*]$/;

function step(state: StyleState, char: string): StyleState {
  const { mode, end, pending, inner } = state;
  const isQuote = char === '"' || char === "'";
  if (mode === 'comment') {
    return pending + char === end ? IN_VALUE : { ...state, pending: char === '*' ? char : '' };
  }
  if (pending === '\\') return { ...state, pending: '' };
  if (mode === 'beforeUrl') {
    if (isSpace(char)) return state;
    if (isQuote) return { ...state, mode: 'string', end: char };
    // In an attribute, `&quot;` may open the address. It is then escaped as text alone.
    return step({ ...state, mode: 'url', inner: char === '&' ? null : inner }, char);
  }
  if (char === '\\') return { ...state, pending: char };
  if (mode !== 'value') {
    return char === end || char === '\n' ? IN_VALUE : { ...state, inner: inner && inner.after(char) };
  }
  if (isQuote) return { ...IN_VALUE, mode: 'string', end: char };
  const recent = watch(pending + char, ['url(', '/*']);
  if (recent === 'url(') return { ...IN_VALUE, mode: 'beforeUrl', end: ')', inner: IMAGE_URL };
  return recent === '/*' ? { ...IN_VALUE, mode: 'comment', end: '*/' } : { ...state, pending: recent };
}

export function styleEscape(char: string): string {
  return `\\${char.charCodeAt(0).toString(16)} `;
}

/** Keeps the characters of colours, lengths and names, and escapes any that could end a value or a rule. */
const escapeText = replacing(/[^\w #%.,\-\u0080-\uffff]/g, styleEscape);
const escapeAddress = replacing(/[^\w#%.,:/?=~+@\-\u0080-\uffff]/g, styleEscape);

/** Whether a text is a value that only computes and closes what it opens, such as `calc(100% - 2em)`. */
function isHarmlessValue(text: string): boolean {
  if (/^[\w #%.,-]*$/.test(text)) return true;
  const rest = text.replace(QUOTED_NAME, ' ');
  if (NOT_A_VALUE.test(rest)) return false;
  let depth = 0;
  for (const [token] of rest.matchAll(/[\w\u0080-\uffff-]+\(?|[()]/g)) {
    if (token === ')' && --depth < 0) return false;
    if (!token.endsWith('(')) continue;
    // A bracket without a name groups a sum. Outside a function, the author's text could give it a name.
    if (token === '(' ? depth === 0 : !FUNCTIONS.has(token.slice(0, -1).toLowerCase())) return false;
    depth++;
  }
  return depth === 0;
}

const IN_ADDRESS: Partial<StyleState> = { mode: 'url' };

function escapeInUrl(context: Context<StyleState>, inner: Context, data: Data): Written | null {
  const written = inner.escape({ ...data, next: upTo(data.next, /[)'"]/) });
  if (!written) return null;
  const isFirst = context.state.mode === 'beforeUrl' && written.text !== '';
  return {
    ...written,
    text: escapeAddress(written.text),
    context: (isFirst ? context.with(IN_ADDRESS) : context).around(written.context),
  };
}

const style: Language<StyleState> = {
  name: 'style',
  step,
  shortcut: ({ mode, pending }) => (mode === 'value' && pending === '' ? 'word' : 'none'),
  escape(context, data) {
    const { mode, inner } = context.state;
    if (inner) return escapeInUrl(context, inner, data);
    const isValue = mode === 'value';
    const text = isValue && isHarmlessValue(data.text) ? data.text : escapeText(data.text);
    return {
      text,
      context: context.after(text),
      blocked: isValue && text !== data.text ? 'style' : undefined,
    };
  },
};

export const STYLE = Context.of(style, IN_VALUE);

export const isStyle = (context: Context): boolean => context.isIn(style);
