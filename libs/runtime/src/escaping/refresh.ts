import { percentEncode } from '../html/encodings';
import { Context } from './context';
import type { Language, LanguageState } from './language';
import { OTHER, grow, isSpace } from './scanning';
import { LINK_URL } from './url';

// The `content` of a `<meta>` is a refresh if it looks like `5; url=/next`. Its `http-equiv` cannot decide,
// because that may come later in the tag.

interface RefreshState extends LanguageState {
  /** What has been read after the delay, without spaces. */
  readonly pending: string;
  readonly inner: Context | null;
}

const URL_MARK = ';url=';
const DELAY_AND_MARK = /^[\d.\s]*[;,]\s*url\s*=\s*['"]?/i;

function step(state: RefreshState, char: string): RefreshState {
  const { pending, inner } = state;
  const opensQuote = inner === LINK_URL && (char === "'" || char === '"');
  if (inner) return opensQuote ? state : { ...state, inner: inner.after(char) };
  if (isSpace(char) || (pending === '' && /[\d.]/.test(char))) return state;
  const read = grow(pending, char === ',' ? ';' : char, [URL_MARK]);
  return { pending: read, inner: read === URL_MARK ? LINK_URL : null };
}

const refresh: Language<RefreshState> = {
  name: 'refresh',
  step,
  escape(context, data) {
    const { text, next } = data;
    if (context.state.inner) {
      const written = context.state.inner.escape(data);
      return written && { ...written, context: context.around(written.context) };
    }
    if (context.state.pending === OTHER || text === '') return { text, context };
    if (next === null) return null;
    // The author's own URL follows, so the data is only its delay.
    if (DELAY_AND_MARK.test(next)) return { text: percentEncode(text), context };
    const head = DELAY_AND_MARK.exec(text)?.[0];
    if (head === undefined || context.state.pending !== '') return { text, context: context.after(text) };
    const rest = context.after(head).escape({ ...data, text: text.slice(head.length) })!;
    return { ...rest, text: head + rest.text };
  },
  shortcut: ({ pending }) => (pending === OTHER ? 'verbatim' : 'none'),
};

export const META_CONTENT = Context.of(refresh, { pending: '', inner: null });
