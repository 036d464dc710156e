import { CORE_TYPES, type TypeDeclaration } from '@samovar/runtime';

// Java names that templates written for TeaServlet may use, and that have no declaration of their own.

const aliases = (target: string, ...names: string[]): [string, string][] =>
  names.map((name) => [name, target]);

const REQUEST_PARTS = {
  Request: 'org.teatrove.teaservlet.HttpContext.Request',
  Parameters: 'samovar.RequestParameters',
  ParameterValues: 'samovar.ParameterValues',
  Parameter: 'samovar.ParameterValue',
  Headers: 'samovar.RequestHeaders',
  Header: 'samovar.RequestHeader',
  Cookies: 'samovar.RequestCookies',
  Attributes: 'samovar.NamedAttributes',
  Session: 'samovar.RequestSession',
};

const inJavaUtil = (...names: string[]): string[] => names.map((name) => `java.util.${name}`);

const YIELDING_ALIASES = new Map([
  ...aliases(CORE_TYPES.list, ...inJavaUtil('AbstractList', 'ArrayDeque', 'Deque', 'Queue', 'Stack')),
  ...aliases(CORE_TYPES.set, ...inJavaUtil('NavigableSet', 'SortedSet', 'TreeSet')),
  ...aliases(CORE_TYPES.map, ...inJavaUtil('AbstractMap', 'Properties', 'concurrent.ConcurrentHashMap')),
  ...aliases('java.util.SortedMap', 'java.util.NavigableMap'),
  ...aliases('java.lang.StringBuilder', 'java.lang.StringBuffer'),
  ...aliases(
    'java.lang.IndexOutOfBoundsException',
    'java.lang.ArrayIndexOutOfBoundsException',
    'java.lang.StringIndexOutOfBoundsException',
  ),
  ...Object.entries(REQUEST_PARTS).flatMap(([part, target]) =>
    aliases(target, ...['.', '$'].map((mark) => `org.teatrove.teaservlet.HttpContext${mark}${part}`)),
  ),
]);

/** Java classes that mean one of the language's own types here. */
export const JAVA_ALIASES: ReadonlyMap<string, string> = new Map([
  ...aliases(CORE_TYPES.list, 'java.util.ArrayList', 'java.util.LinkedList', 'java.util.Vector'),
  ...aliases(CORE_TYPES.set, 'java.util.HashSet', 'java.util.LinkedHashSet'),
  ...aliases(CORE_TYPES.map, 'java.util.HashMap', 'java.util.LinkedHashMap', 'java.util.Hashtable'),
  ...aliases('java.util.SortedMap', 'java.util.TreeMap'),
  ...aliases('java.util.Map.Entry', 'java.util.Map$Entry'),
  ...aliases('java.lang.Throwable', 'java.lang.Exception', 'java.lang.RuntimeException'),
  ...aliases(CORE_TYPES.collection, 'java.lang.Iterable'),
  ...aliases(CORE_TYPES.string, 'java.lang.CharSequence'),
  ...YIELDING_ALIASES,
]);

/**
 * Whether a Java class gives way to a site's own type or application of its simple name, such as `Queue`. Those
 * that release 0.1.0 lacked do, since a site may have taken their names.
 */
export function yieldsToSite(name: string): boolean {
  return (
    YIELDING_ALIASES.has(name) || /^java\.\w+\.(?!Runtime)(\w+Exception|\w*Iterator|Comparator)$/.test(name)
  );
}

/** The collection classes that the ordinary lists, sets and maps of a Java site are not. */
const SPECIAL_COLLECTIONS =
  /^(?:java\.util\.)?(?:(?:Array)?Deque|Queue|Stack|LinkedList|Vector|(?:Navigable|Sorted|Tree)Set|Hashtable|Properties|(?:concurrent\.)?ConcurrentHashMap)$/;

/** Whether a name such as `TreeSet` has been resolved to a type that holds more, such as `Set`. */
export function isSpecialCollection(written: string, resolved: string): boolean {
  return resolved.startsWith('java.util.') && SPECIAL_COLLECTIONS.test(written);
}

const ENTRY = 'java.util.Map.Entry';
const ITERATOR = 'java.util.Iterator';

function generic(name: string, typeParameters: string[], supertype?: string): TypeDeclaration {
  const args = typeParameters.map((_, index) => ({ kind: 'variable' as const, index }));
  return {
    name,
    kind: 'class',
    typeParameters,
    supertypes: supertype ? [{ kind: 'class', name: supertype, args }] : [],
  };
}

/**
 * The type parameters of built-in classes. The classes cannot declare these themselves, because that would change
 * the requirement lines that releases have stored.
 */
export const GENERIC_JAVA_TYPES: readonly TypeDeclaration[] = [
  generic('java.util.SortedMap', ['K', 'V'], CORE_TYPES.map),
  generic(ENTRY, ['K', 'V']),
  generic(ITERATOR, ['E']),
  generic('java.util.ListIterator', ['E'], ITERATOR),
  generic('java.util.Comparator', ['T']),
];

const TYPED_RESULTS = new Map([
  [`${ENTRY}.key`, 0],
  [`${ENTRY}.value`, 1],
  [`${ITERATOR}.next`, 0],
  ['java.util.ListIterator.next', 0],
  ['java.util.ListIterator.previous', 0],
]);

/** The position of the type parameter that a member of one of those classes gives, if it gives one. */
export function resultTypeParameter(owner: string, member: string): number | undefined {
  return TYPED_RESULTS.get(`${owner}.${member}`);
}

/** These can be the type of a parameter or variable, but have no members and no value but null. */
export const OPAQUE_JAVA_TYPES: readonly string[] = ['Format', 'DateFormat', 'NumberFormat'].map(
  (name) => `java.text.${name}`,
);

const LEFT_OUT_CLASSES = new Set(
  (
    'BigDecimal BigInteger Calendar Character Class ClassLoader Comparable Enumeration File ' +
    'GregorianCalendar Pattern Process ProcessBuilder Random Runtime Scanner ' +
    'SimpleDateFormat StringTokenizer System Thread URL UUID char'
  ).split(' '),
);

const LEFT_OUT_FUNCTIONS = new Set(
  (
    'createArray deserialize deserializeBase64 dump getComponentType getRootComponentType serialize ' +
    'serializeBase64 toDateTime'
  ).split(' '),
);

export function isJavaName(name: string): boolean {
  return /^(?:java|javax|org\.teatrove|org\.joda|com\.go)\./.test(name) || LEFT_OUT_CLASSES.has(name);
}

export function isLeftOutFunction(name: string): boolean {
  return LEFT_OUT_FUNCTIONS.has(name);
}
