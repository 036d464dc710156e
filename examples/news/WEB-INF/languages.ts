import type { ApplicationRequest } from 'samovar';

export const LANGUAGES = ['en', 'ru'] as const;
export type Language = (typeof LANGUAGES)[number];

export const LOCALES: Record<Language, string> = { en: 'en-GB', ru: 'ru-RU' };

/** A page's language is the first segment of its path. A path without one is in English. */
export function languageOf(request: ApplicationRequest): Language {
  const [, first] = request.getPathInfo().split('/');
  return LANGUAGES.find((language) => language === first) ?? 'en';
}
