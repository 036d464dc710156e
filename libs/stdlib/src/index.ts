export type { StandardLibraryOptions } from './environment';
export type { CoreFunctions } from './functions/core';
export { Locale, languageTag, requireLocale } from './locales/locale';
export { type StandardLibrary, createStandardLibrary } from './library';
export { parseReal, parseWhole } from './numbers/parse';
