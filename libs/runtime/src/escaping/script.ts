import { replacingAscii } from '../html/encodings';
import { Context } from './context';
import type { Data, Language, LanguageState } from './language';
import { isSpace } from './scanning';

// Safety here does not depend on the state: the encoding means the same text inside any kind of string, a
// regular expression or JSON, and anywhere else it is one word, numbers or a syntax error. So the state can
// be a guess, and it takes a quote in a regular expression for the start of a string.

interface ScriptState extends LanguageState {
  /** `first` is the very start of a response, and `list` is inside `[`, after nothing but numbers. */
  readonly mode: 'first' | 'code' | 'list' | 'string' | 'comment';
  /** What ends the string or comment. */
  readonly end: string;
  /** The last character, if it changes the meaning of the next. */
  readonly pending: string;
}

const IN_CODE: ScriptState = { mode: 'code', end: '', pending: '' };

const NUMBER = /^-?\d+(?:\.\d+)?$/;
const LIST_ITEM = /^ ?-?\d+(?:\.\d+)?(?:E-?\d+)?$/;
const BEYOND_ASCII = /[\x80-\uffff]/;
const DOTTED_NAME = /^[\w$]+(?:\.[\w$]+)*$/;

function step(state: ScriptState, char: string): ScriptState {
  const { mode, end, pending } = state;
  if (mode === 'string') {
    if (pending) return { ...state, pending: '' };
    if (char === end || (char === '\n' && end !== '`')) return IN_CODE;
    return char === '\\' ? { ...state, pending: char } : state;
  }
  if (mode === 'comment') {
    return (pending + char).endsWith(end) ? IN_CODE : { ...state, pending: char === '*' ? char : '' };
  }
  if (pending && (char === '/' || char === '*'))
    return { ...IN_CODE, mode: 'comment', end: char === '/' ? '\n' : '*/' };
  if ('"\'`'.includes(char)) return { ...IN_CODE, mode: 'string', end: char };
  if (char === '[') return { ...IN_CODE, mode: 'list' };
  if (mode === 'list' && (isSpace(char) || /[\d,.e-]/.test(char))) return state;
  if (mode === 'first' && (isSpace(char) || char === '\x80')) return state;
  return { ...IN_CODE, pending: char === '/' ? char : '' };
}

const ASCII_ESCAPES = Array.from({ length: 128 }, (_, code) => unitEscape(code));

function unitEscape(code: number): string {
  return `\\u${code.toString(16).padStart(4, '0')}`;
}

export function scriptEscape(char: string): string {
  const code = char.charCodeAt(0);
  const first = ASCII_ESCAPES[code] ?? unitEscape(code);
  return char.length > 1 ? first + scriptEscape(char.slice(1)) : first;
}

export const escapeScriptAscii = replacingAscii(/[^\w\x80-\uffff]/g, scriptEscape);

/** Whether `escapeScriptAscii` would give a text a different encoding than it should have. */
export function needsMoreThanAsciiEscapes(text: string): boolean {
  return NUMBER.test(text) || BEYOND_ASCII.test(text);
}

function escapeText(text: string): string {
  if (NUMBER.test(text)) return text;
  const escaped = escapeScriptAscii(text);
  // The Unicode classes make a pattern several times slower.
  return BEYOND_ASCII.test(text) ? escaped.replace(/[^\p{ASCII}\p{L}\p{N}]/gu, scriptEscape) : escaped;
}

/** Keeps the JSON's structure and encodes its strings, so it is harmless even between quotes. */
function escapeJson(json: string): string {
  return json.replace(
    /"[^"\\]*(?:\\.[^"\\]*)*"/g,
    (string) => `"${escapeText(JSON.parse(string) as string)}"`,
  );
}

/** Whether a text is numbers with commas between them, as `join` makes. */
export function isNumberList(text: string): boolean {
  return !/[^\d,.E -]/.test(text) && text.split(',').every((item) => LIST_ITEM.test(item));
}

function encode({ mode }: ScriptState, { text, kind }: Data): string {
  if (kind === 'json') return escapeJson(text);
  if (kind === 'number' || (mode === 'list' && isNumberList(text))) return text;
  // A JSONP response begins with the name of its callback.
  return mode === 'first' && DOTTED_NAME.test(text) ? text : escapeText(text);
}

const script: Language<ScriptState> = {
  name: 'script',
  step,
  shortcut: ({ mode, pending }) => (mode === 'string' && !pending ? 'scriptString' : 'digits'),
  escape(context, data) {
    const { mode, pending } = context.state;
    const text = encode(context.state, data);
    const isText = mode === 'string' || mode === 'comment';
    // A value straight after a slash is probably in a regular expression.
    const isSpoilt = !isText && !pending && data.kind !== 'json' && text !== data.text;
    return {
      text,
      context: isText && !pending ? context : context.after(text),
      blocked: isSpoilt ? 'script' : undefined,
    };
  },
};

/** The start of a script inside a page. */
export const SCRIPT = Context.of(script, IN_CODE);
export const SCRIPT_RESPONSE = Context.of(script, { ...IN_CODE, mode: 'first' });

export const isScript = (context: Context): boolean => context.isIn(script);

export function isInScriptString(context: Context): boolean {
  return context.isIn(script) && context.state.mode === 'string';
}
