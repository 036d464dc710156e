import { Fault, type Text } from '@samovar/runtime';
import { type CoreFunctions, type Locale, languageTag } from '@samovar/stdlib';
import Negotiator from 'negotiator';
import { localeOf, requireTag, tagOf } from '../messages/locale-tags';
import { MessageWriter } from '../messages/message-writer';
import { type ReleaseMessages, matchingTags } from '../messages/release-messages';
import { HttpFunctions } from './http-functions';

/** No browser sends more, and each costs a look-up. */
const MOST_PREFERENCES = 16;
const LONGEST_HEADER = 512;

/**
 * Translations, from the files of `WEB-INF/messages`.
 * @application MessageApplication
 */
export class MessageFunctions extends HttpFunctions {
  /**
   * The message of a key in the locale that `setLocale` set, or else in its language, or else in the site's
   * default: `message('cart', ##('count': n))`. The message is markup, and its arguments are data.
   * @yields
   */
  message(key: string, args?: Map<unknown, unknown>): Text {
    const core = this.render.provider('builtin:CoreFunctions') as CoreFunctions;
    const chosen = core.getLocale();
    const wanted = chosen ? languageTag(chosen) : this.messages.defaultTag;
    const found = this.messages.find(this.scanned(key), wanted);
    if (!found) throw new Fault(`there is no message ${JSON.stringify(key)}`);
    // A message that stands in for a missing translation has the numbers and dates of its own language.
    const locale = languageOf(wanted) === languageOf(found.tag) ? wanted : found.tag;
    const style = { language: found.tag, locale, timeZone: () => core.getDateFormatTimeZone() };
    return this.render.asMessage(new MessageWriter(this.render, key, args, style).write(found.message));
  }

  /**
   * Of the locales that have messages, the one that the request's `Accept-Language` prefers, or else the site's
   * default: `setLocale(preferredLocale())`. It adds `Vary: Accept-Language` to the response.
   * @yields
   */
  preferredLocale(): Locale {
    return this.choose(this.messages.tags);
  }

  /**
   * Of these locales, the one that `Accept-Language` prefers, or else the first: `preferredLocale('en', 'fr_CA')`.
   * @name preferredLocale
   * @yields
   */
  preferredAmong(first: string, ...others: string[]): Locale {
    return this.choose([first, ...others].map(requireTag));
  }

  private choose(available: readonly string[]): Locale {
    const { request, response } = this.exchange;
    if (!response.getHeader('vary')?.includes('Accept-Language'))
      response.addHeader('Vary', 'Accept-Language');
    const header = (request.getHeader('accept-language') ?? '').slice(0, LONGEST_HEADER);
    const preferences = new Negotiator({ headers: { 'accept-language': header } })
      .languages()
      .slice(0, MOST_PREFERENCES);
    this.budget.tick(preferences.length * available.length);
    for (const tag of preferences.flatMap((text) => tagOf(text) ?? [])) {
      const [best] = matchingTags(tag, available);
      if (best) return localeOf(best);
    }
    return localeOf(available[0]!);
  }

  private get messages(): ReleaseMessages {
    return this.exchange.releaseContext.contents.messages;
  }
}

function languageOf(tag: string): string {
  return tag.split('-', 1)[0]!;
}
