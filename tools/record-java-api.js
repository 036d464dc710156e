// Lists the public methods of the Java classes that templates can use, for the test of their overloads.
// It needs a JDK's javap, and Joda-Time: node tools/record-java-api.js /usr/share/java/joda-time.jar
const { execFileSync } = require('node:child_process');
const { writeFileSync } = require('node:fs');
const path = require('node:path');

const OUTPUT = path.join(__dirname, '../libs/stdlib/test/java-api.txt');

const inPackage = (name, classes) => classes.split(' ').map((each) => [`${name}.${each}`]);

/** Each class, and then the supertypes whose methods are listed as its own. */
const CLASSES = [
  ...inPackage(
    'java.lang',
    'Object String StringBuilder Math Number Integer Long Float Double Boolean Enum Throwable',
  ),
  ...inPackage(
    'java.util',
    'Arrays Collection Collections Comparator Date Iterator List ListIterator Locale Map',
  ),
  ...inPackage('java.util', 'Map$Entry Set SortedMap TimeZone'),
  ...inPackage(
    'java.util',
    'ArrayDeque ArrayList HashMap HashSet LinkedList Properties Stack TreeMap TreeSet Vector',
  ),
  ...inPackage('java.net', 'URLDecoder URLEncoder'),
  ['org.joda.time.DateTime', 'org.joda.time.base.AbstractDateTime', 'org.joda.time.base.AbstractInstant'],
  ['org.joda.time.DateTime$Property', 'org.joda.time.field.AbstractReadableInstantFieldProperty'],
  ['org.joda.time.DateTimeZone'],
];

const PRIMITIVES = {
  B: 'byte',
  C: 'char',
  D: 'double',
  F: 'float',
  I: 'int',
  J: 'long',
  S: 'short',
  Z: 'boolean',
};

function typesIn(descriptor) {
  return Array.from(descriptor.matchAll(/(\[*)(?:L([^;]+);|(\w))/g), ([, brackets, name, letter]) => {
    return (name?.replace(/[/$]/g, '.') ?? PRIMITIVES[letter]) + '[]'.repeat(brackets.length);
  });
}

function methodsOf(classPath, [owner, ...supertypes]) {
  const listing = execFileSync('javap', ['-public', '-s', '-cp', classPath, owner, ...supertypes]).toString();
  const methods = listing.matchAll(/^ {2}public (static )?.* (\w+)\((.*)\).*\n +descriptor: \((.*)\)/gm);
  return (
    Array.from(methods, ([, modifier = '', name, written, descriptor]) => {
      const parameters = typesIn(descriptor).join(', ');
      const list = written.endsWith('...') ? parameters.replace(/\[\]$/, '...') : parameters;
      return `${modifier}${owner.replace('$', '.')}.${name}(${list})`;
    })
      // Java's compiler adds this one to each class that is `Comparable`.
      .filter((line) => !line.endsWith('.compareTo(java.lang.Object)'))
  );
}

const lines = new Set(CLASSES.flatMap((each) => methodsOf(process.argv[2], each).sort()));
writeFileSync(OUTPUT, `${[...lines].join('\n')}\n`);
