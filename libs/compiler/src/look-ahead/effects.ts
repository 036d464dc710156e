import { type Declarations, type FormatKind, getterProperty } from '@samovar/runtime';
import type { Operation } from '../types/environment';

/** What a function or member does, as far as the order of queries is concerned. */
export type Effect =
  /** It only computes, so it can be evaluated early. */
  | 'pure'
  /** It is marked `@query`. */
  | 'query'
  /** It cannot be evaluated early, but affects no query and no value: it logs, say, or reads the clock. */
  | 'harmless'
  /** It changes one of the formats. */
  | 'format'
  /** It runs its block once, and goes on if that fails. */
  | 'catches'
  /** It runs its block once or not at all. */
  | 'caches'
  /** It may end the page. */
  | 'ends'
  /** It may change a collection. */
  | 'mutates'
  | 'anything';

export const FORMAT_CHANGES: ReadonlyMap<string, readonly FormatKind[]> = new Map([
  ['nullFormat', ['nullText']],
  ['numberFormat', ['number']],
  ['dateFormat', ['date']],
  ['setLocale', ['number', 'date']],
]);

const CHANGES_COLLECTION = /^(add|remove|retain|set|put|clear|replace|poll|push|pop|offer|sort|next)/;

type Rule = Effect | ((name: string) => Effect);

const collections: Rule = (name) => (CHANGES_COLLECTION.test(name) ? 'mutates' : 'pure');
const pureBut =
  (exceptions: RegExp, effect: Effect): Rule =>
  (name) =>
    exceptions.test(name) ? effect : 'pure';

function each(names: string, rule: Rule): [string, Rule][] {
  return names.split(/\s+/).map((name) => [name, rule]);
}

/**
 * The built-ins, by the class that provides them or the type that they belong to. One that is missing here may
 * do anything, so an omission costs time and never safety.
 */
const BUILT_INS = new Map<string, Rule>([
  ...each(
    `BeanFunctions BeanMapMembers CastFunctions CharacterFunctions CryptoFunctions EncodingFunctions
    HtmlFunctions NumberFormatFunctions RequestFunctions StringFunctions DateTextFunctions
    BooleanMembers BooleanStatics DateMembers DoubleStatics EnumMembers FloatStatics IntegerStatics
    LocaleMembers LocaleStatics LongStatics NumberMembers ObjectMembers RealMembers StringMembers StringStatics
    TimeZoneMembers TimeZoneStatics UrlDecoderStatics UrlEncoderStatics ReadOnlyCollectionsStatics
    DateTimeFieldMembers DateTimePropertyMembers DateTimeZoneMembers DateTimeZoneStatics
    Cookie DateTime Entry Locale NamedAttributes ParameterValue ParameterValues Request RequestCookies
    RequestHeader RequestHeaders RequestParameters RequestSession Throwable TimeZone`,
    'pure',
  ),
  ...each(
    `ArrayFunctions ListFunctions MapFunctions SetFunctions SortFunctions StringArrayFunctions ArraysStatics
    CollectionMembers CollectionsStatics ListMembers ListOrderMembers MapMembers MapUpdateMembers
    PropertyMap PropertyMapMembers SortedMap SortedMapMembers`,
    collections,
  ),
  ...each('StringBuilder StringBuilderFunctions StringBuilderMembers', (name) =>
    /^(toString|length|indexOf|create)/.test(name) ? 'pure' : 'mutates',
  ),
  ...each('MathFunctions MathStatics', pureBut(/^random$/, 'harmless')),
  ...each(
    'AssetFunctions CookieFunctions LogFunctions MessageFunctions ObjectCacheFunctions PrintFunctions',
    'harmless',
  ),
  ...each('CaptureFunctions ThrowableCatcherFunctions', 'catches'),
  ['FragmentCacheFunctions', 'caches'],
  ['TemplateExceptionFunctions', 'ends'],
  ...each(
    'DateFunctions DateTimeMembers DateTimeStatics',
    pureBut(/^(current|calculateAge|now)|Now$/, 'harmless'),
  ),
  ['RandomFunctions', (name) => (name === 'nextBytes' ? 'mutates' : 'harmless')],
  [
    'CoreFunctions',
    (name) => (FORMAT_CHANGES.has(name) ? 'format' : name === 'toString' ? 'pure' : 'harmless'),
  ],
  ['CsrfFunctions', (name) => (name.startsWith('check') ? 'ends' : 'harmless')],
  ['ResponseFunctions', (name) => (name.startsWith('send') ? 'ends' : 'harmless')],
  [
    'FileFunctions',
    (name) => (name.endsWith('Path') ? 'anything' : name === 'insertFile' ? 'harmless' : 'pure'),
  ],
]);

export function declaresQuery({ applications, types }: Declarations): boolean {
  return [
    ...applications.flatMap(({ functions }) => functions),
    ...types.flatMap(({ methods = [], staticMethods = [] }) => [...methods, ...staticMethods]),
  ].some(({ query }) => query);
}

export function effectOf(operation: Operation): Effect {
  const { declaration, owner, returns, block } = operation;
  if (!declaration.native) return applicationEffect(operation);
  const group = (declaration.provider ?? owner).replace(/^.*[:.]/, '');
  const rule = BUILT_INS.get(group) ?? 'anything';
  const effect = typeof rule === 'string' ? rule : rule(declaration.name);
  if (block && effect !== 'catches' && effect !== 'caches') return 'anything';
  if (effect !== 'pure') return effect;
  // A function that gives nothing is called for what it changes, and one that waits cannot be run early.
  return returns.kind === 'void' ? 'mutates' : declaration.async ? 'harmless' : 'pure';
}

/** Reading a bean's property is taken to change nothing, whether a field or a getter gives it. */
function applicationEffect({ declaration, isField, parameters, returns, block }: Operation): Effect {
  if (declaration.query && !block && !isField) return 'query';
  const isGetter =
    declaration.provider === undefined &&
    parameters.length === 0 &&
    returns.kind !== 'void' &&
    (getterProperty(declaration.name) !== undefined || declaration.name === 'toString');
  return (isField || isGetter) && !block && !declaration.async ? 'pure' : 'anything';
}
