import { Context } from './context';
import type { Language, LanguageState } from './language';

/** Text in which data is written as it is. */
const text: Language<LanguageState> = {
  name: 'text',
  escape: (context, data) => ({ text: data.text, context }),
  shortcut: () => 'verbatim',
  isProse: () => true,
};

interface JsonState extends LanguageState {
  readonly mode: 'value' | 'string' | 'escape';
}

/** JSON whose author encodes its data. It is followed only so that a number outside a string stays a number. */
const json: Language<JsonState> = {
  ...text,
  name: 'json',
  step({ mode }, char) {
    if (mode === 'value') return { mode: char === '"' ? 'string' : mode };
    if (mode === 'escape') return { mode: 'string' };
    return { mode: char === '"' ? 'value' : char === '\\' ? 'escape' : mode };
  },
  isProse: ({ mode }) => mode !== 'value',
};

export const VERBATIM = Context.of(text, {});
export const VERBATIM_JSON = Context.of(json, { mode: 'value' });
