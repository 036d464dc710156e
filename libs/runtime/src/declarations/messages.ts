// Translations as a release holds them. The compiler writes them and the host prints them, so their shape is
// part of the release format.

/** Where a site keeps its translations. A release has them among its files, under the same paths. */
export const MESSAGES_FOLDER = 'WEB-INF/messages/';

/** Holds `TAG.json` for each language tag: a JSON array of `[key, Message]`. */
export const COMPILED_MESSAGES_FOLDER = `${MESSAGES_FOLDER}compiled/`;

export type Message = readonly MessagePart[];

/** The message for each selector, such as `one`, `=0` or `female`. One of them is `other`. */
export type MessageCases = readonly (readonly [selector: string, message: Message])[];

/** A bare string is markup. */
export type MessagePart =
  | string
  | { readonly kind: 'value'; readonly argument: string }
  /** Prints `(argument - offset) * scale`. */
  | {
      readonly kind: 'number';
      readonly argument: string;
      readonly options: Intl.NumberFormatOptions;
      readonly offset?: number;
      readonly scale?: number;
    }
  | { readonly kind: 'date'; readonly argument: string; readonly options: Intl.DateTimeFormatOptions }
  | { readonly kind: 'select'; readonly argument: string; readonly cases: MessageCases }
  | {
      readonly kind: Intl.PluralRuleType;
      readonly argument: string;
      readonly offset: number;
      readonly cases: MessageCases;
    };

/** A language tag and those that it falls back to, nearest first: `zh-TW`, `zh-Hant-TW`, `zh-Hant`, `zh`. */
export function fallbackTags(tag: string): string[] {
  const locale = new Intl.Locale(tag);
  const { language, region } = locale;
  const { script } = locale.maximize();
  const candidates = [
    [language, script, region],
    [language, region],
    [language, script],
  ].filter((parts) => parts.every(Boolean));
  return [...new Set([locale.baseName, ...candidates.map((parts) => parts.join('-')), language])];
}
