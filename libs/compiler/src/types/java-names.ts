import { CORE_TYPES } from '@samovar/runtime';

// Java names that templates written for TeaServlet may use, and that have no declaration of their own.

const aliases = (target: string, ...names: string[]): [string, string][] =>
  names.map((name) => [name, target]);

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
]);

/** These can be the type of a parameter or variable, but have no members and no value but null. */
export const OPAQUE_JAVA_TYPES: readonly string[] = ['Format', 'DateFormat', 'NumberFormat'].map(
  (name) => `java.text.${name}`,
);

const LEFT_OUT_CLASSES = new Set(
  (
    'BigDecimal BigInteger Calendar Character Class ClassLoader Comparable Comparator Enumeration File ' +
    'GregorianCalendar Iterator Pattern Process ProcessBuilder Properties Random Runtime Scanner ' +
    'SimpleDateFormat StringBuffer StringTokenizer System Thread URL UUID char'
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
