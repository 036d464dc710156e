import path from 'node:path';
import { type SiteLayout, resolveLocation } from '../loading/locations';
import { type ModuleReference, parseModuleReference } from '../modules/reference';
import type { Origin } from '../property';
import { BadValue, parseBoolean, parseDuration, parseNumber, parseSize, splitList } from './values';

export interface KeyOptions {
  /** One or two sentences of Markdown, for the reference page. */
  readonly description: string;
  /** Written as a user would write it: `'30s'`, `'16MB'`, `true`, `8080`. */
  readonly default?: string | number | boolean;
  /** Never shown in listings or error messages. */
  readonly secret?: boolean;
  /** An environment variable that sets the key. It wins over files. */
  readonly env?: string;
}

export interface ParseContext {
  readonly origin: Origin;
  readonly layout: SiteLayout;
}

export interface Key<T> extends KeyOptions {
  /** The type's name on the reference page. */
  readonly type: string;
  /** @throws BadValue */
  parse(text: string, context: ParseContext): T;
  /** The value when there is neither text nor a default. */
  readonly absent: T;
}

interface Range {
  readonly min?: number;
  readonly max?: number;
}

/** A key with no default may be undefined. */
type Declared<T, Options> = Key<Options extends { default: unknown } ? T : T | undefined>;

function scalar<T, const Options extends KeyOptions>(
  type: string,
  options: Options,
  parse: (text: string, context: ParseContext) => T,
): Declared<T, Options> {
  return { ...options, type, parse, absent: undefined } as Key<T | undefined> as Declared<T, Options>;
}

function listOf(
  type: string,
  options: KeyOptions & { readonly separators?: RegExp },
  parseItem: (item: string, context: ParseContext) => string,
): Key<readonly string[]> {
  return {
    ...options,
    type,
    parse: (text, context) => splitList(text, options.separators).map((item) => parseItem(item, context)),
    absent: [],
  };
}

function oneOf<Choice extends string>(choices: readonly Choice[], text: string): Choice {
  const choice = choices.find((candidate) => candidate.toLowerCase() === text.trim().toLowerCase());
  if (choice === undefined) throw new BadValue(choices.map((name) => `"${name}"`).join(' or '));
  return choice;
}

/**
 * Declares a configuration key. In a key's name `*` stands for one segment and `**` for the rest; the
 * setting is then a map from what they matched. An empty value counts as absent, but empties a list.
 */
export const key = {
  string: <const O extends KeyOptions>(options: O) => scalar('text', options, (text) => text),

  boolean: <const O extends KeyOptions>(options: O) => scalar('boolean', options, parseBoolean),

  /** A whole number; at least 0 unless `min` says otherwise. */
  integer: <const O extends KeyOptions & Range>(options: O) =>
    scalar('integer', options, (text) => parseNumber(text, { ...options, whole: true })),

  number: <const O extends KeyOptions & Range>(options: O) =>
    scalar('number', options, (text) => parseNumber(text, { ...options, whole: false })),

  port: <const O extends KeyOptions>(options: O) =>
    scalar('port', options, (text) => parseNumber(text, { max: 65535, whole: true })),

  /** Milliseconds, from `250ms`, `30s`, `5m`, `2h` or `7d`. A bare number is in milliseconds. */
  duration: <const O extends KeyOptions>(options: O) => scalar('duration', options, parseDuration),

  /** Bytes, from `512`, `64kB`, `16MB` or `1GB`. */
  size: <const O extends KeyOptions>(options: O) => scalar('size', options, parseSize),

  choice: <const Choice extends string, const O extends KeyOptions>(choices: readonly Choice[], options: O) =>
    scalar(choices.join(' or '), options, (text) => oneOf(choices, text)),

  /** An absolute file-system path; a relative one starts at the file that gave it, or the working folder. */
  path: <const O extends KeyOptions>(options: O) =>
    scalar('path', options, (text, { origin }) => path.resolve(origin.base, text)),

  /** A `MODULE#Export`. */
  module: <const O extends KeyOptions>(options: O) =>
    scalar('module', options, (text, { origin }): ModuleReference => parseModuleReference(text, origin)),

  /** Any other type: `parse` throws `BadValue` with what it expected. */
  custom: <T, const O extends KeyOptions>(
    type: string,
    parse: (text: string, context: ParseContext) => T,
    options: O,
  ) => scalar(type, options, parse),

  /** Items divided by `,` or `;`, unless `separators` says otherwise. */
  list: (options: KeyOptions & { readonly separators?: RegExp }) => listOf('list', options, (item) => item),

  /** A list of what `path` reads. */
  paths: (options: KeyOptions) =>
    listOf('paths', options, (item, { origin }) => path.resolve(origin.base, item)),

  /** A list of `/in/site`, `web:`, `file:`, `classpath:` or `http(s):` places, as absolute paths and URLs. */
  locations: (options: KeyOptions) =>
    listOf('locations', options, (item, { origin, layout }) => resolveLocation(item, origin.base, layout)),
};
