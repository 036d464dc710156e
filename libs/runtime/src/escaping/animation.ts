import { Context } from './context';
import type { Language, LanguageState } from './language';

/**
 * The values of an SVG animation, which may be links: `<set to="..." attributeName="href">`. The tag may not
 * have said so yet, but no other value has a colon. So data keeps one only after `http` or `https`.
 */
const animation: Language<LanguageState> = {
  name: 'animation',
  escape(context, data) {
    const text = data.text.replace(/(^|;)\s*https?:[^;]*|:/gi, (found) => (found === ':' ? '%3A' : found));
    return { text, context, blocked: text === data.text ? undefined : 'scheme' };
  },
};

export const ANIMATION = Context.of(animation, {});
