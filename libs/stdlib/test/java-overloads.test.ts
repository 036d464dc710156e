// A call that is written for one of Java's overloads must run that overload or not compile. If Samovar lacked the
// overload and converted the arguments for another, `'a,b'.indexOf(44)` would search for the text "44".
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

/** How a template holds the values of Java's types that it has no name for. */
const STAND_INS: Record<string, string> = {
  char: 'java.lang.String',
  'java.lang.CharSequence': 'java.lang.String',
  'java.lang.StringBuffer': 'java.lang.StringBuilder',
  'java.lang.Iterable': 'java.util.Collection',
  'org.joda.time.ReadableInstant': 'org.joda.time.DateTime',
};

const BOXES: Record<string, string> = {
  'boolean?': 'java.lang.Boolean',
  'int?': 'java.lang.Integer',
  'long?': 'java.lang.Long',
  'float?': 'java.lang.Float',
  'double?': 'java.lang.Double',
};

/** Overloads that another serves, with the same result. `java-classes.test.ts` tries each kind. */
const SERVED_BY_ANOTHER = [
  // A builder is converted to its text.
  /String\.contentEquals\(/,
  // The elements are boxed, and the array is only read.
  /Arrays\.(toString|equals)\(/,
  // A `short[]` is held as an `int[]` is, and a `char[]` as any array of objects.
  /Arrays\.(sort|copyOf|copyOfRange)\((short|char)\[\]/,
  // The argument is unboxed, or is a kind of date.
  /(Boolean|DateTime)\.compareTo\(/,
  // The int is widened, and the result is the same number.
  /Math\.floor(Div|Mod)\(long, int\)/,
];

// tools/record-java-api.js writes this list.
const OVERLOADS = readFileSync(join(__dirname, 'java-api.txt'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => {
    const [, isStatic, owner, name, list] = /^(static )?(.*)\.(\w+)\((.*)\)$/.exec(line)!;
    const parameters = list!
      .split(', ')
      .filter(Boolean)
      .map((type) => type.replace(/^[\w.]*\w/, (name) => STAND_INS[name] ?? name).replace('...', ''));
    return { line, isStatic, owner: owner!, name: name!, parameters };
  });

type Overload = (typeof OVERLOADS)[number];

function callOf({ isStatic, owner, name, parameters }: Overload, template: string) {
  const declared = parameters.map((type, i) => `${type} p${i}`);
  const call = `${isStatic ? owner : 'self'}.${name}(${parameters.map((_, i) => `p${i}`)})`;
  return `<% template ${template}(${[...(isStatic ? [] : [`${owner} self`]), ...declared]}) ${call};`;
}

/** Whether a parameter of Samovar's takes a value of Java's parameter type as it is. */
function takes(ours: string, javas: string) {
  const type = BOXES[ours] ?? ours.replace(/<.*>/, '');
  return (
    type === javas ||
    ours === `${javas}?` ||
    type === 'java.lang.Object' ||
    (type === 'java.lang.Number' && Object.values(BOXES).includes(javas))
  );
}

let compiled: ReturnType<TemplateRunner['compile']>['templates'];
beforeAll(async () => {
  const others = Object.fromEntries(OVERLOADS.map((each, i) => [`t${i}`, callOf(each, `t${i}`)]));
  compiled = (await openTemplateRunner()).compile('', { others, escape: 'none' }).templates;
}, 120_000);

/** The parameter types of the overload that the compiler chose; undefined if it refused the call. */
function chosenFor(overload: Overload) {
  const { code, requires } = compiled.get(`t${OVERLOADS.indexOf(overload)}`)!;
  if (code === null) return undefined;
  const call = requires.find((line) => line.includes(`.${overload.name}(`));
  // A getter may be declared as a property.
  const list = call ? /\((.*?)\)/.exec(call)![1]! : '';
  return list.replace('...', '').split(', ').filter(Boolean);
}

test.each([...new Set(OVERLOADS.map(({ owner }) => owner))])(
  'no overload of %s runs in place of another',
  (owner) => {
    const converted = OVERLOADS.filter((each) => each.owner === owner)
      .filter(({ line }) => !SERVED_BY_ANOTHER.some((pattern) => pattern.test(line)))
      .flatMap((overload) => {
        const chosen = chosenFor(overload);
        const fits = overload.parameters.every(
          (type, i) => !chosen || takes(chosen[i] ?? chosen.at(-1)!, type),
        );
        return fits ? [] : [`${overload.line} runs as (${chosen!.join(', ')})`];
      });
    expect(converted).toEqual([]);
  },
);

test('the calls of every class compile, but for those that are offered only as the name of a type', () => {
  const callable = new Set(OVERLOADS.filter((each) => chosenFor(each)).map(({ owner }) => owner));
  const others = OVERLOADS.map(({ owner }) => owner).filter((owner) => !callable.has(owner));
  expect(new Set(others)).toEqual(new Set(['java.util.Stack']));
});
