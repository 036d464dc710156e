import { Context } from './context';
import type { Language, LanguageState } from './language';
import { SCRIPT, isInScriptString } from './script';

/** htmx's `hx-trigger`: events and selectors, with a script between brackets, as in `keyup[key == 'a']`. */
const trigger: Language<LanguageState> = {
  name: 'trigger',
  step({ inner }, char) {
    if (!inner) return { inner: char === '[' ? SCRIPT : null };
    return { inner: char === ']' && !isInScriptString(inner) ? null : inner.after(char) };
  },
  escape(context, data) {
    const written = context.state.inner?.escape(data);
    if (written) return { ...written, context: context.around(written.context) };
    const text = data.text.replace(/[[,]/g, '');
    return { text, context, blocked: text === data.text ? undefined : 'script' };
  },
};

export const TRIGGER = Context.of(trigger, { inner: null });
