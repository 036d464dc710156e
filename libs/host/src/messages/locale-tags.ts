import { Fault } from '@samovar/runtime';
import { Locale } from '@samovar/stdlib';

const LANGUAGE_TAG = /^[a-z]{2,3}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?(?=-|$)/i;

/** The language, script and region that a text such as `pt_br` begins with, as a tag: `pt-BR`. */
export function tagOf(text: string): string | undefined {
  const tag = LANGUAGE_TAG.exec(text.replaceAll('_', '-'))?.[0];
  return tag && new Intl.Locale(tag).baseName;
}

export function requireTag(text: string): string {
  const tag = tagOf(text);
  if (!tag) throw new Fault(`unknown locale ${JSON.stringify(text)}: write it like en_US or fr-CA`);
  return tag;
}

/** A `Locale` has no script, so the script's likeliest region stands for it: `zh-Hant` is `zh_TW`. */
export function localeOf(tag: string): Locale {
  const locale = new Intl.Locale(tag);
  return new Locale(locale.language, (locale.script ? locale.maximize() : locale).region);
}
