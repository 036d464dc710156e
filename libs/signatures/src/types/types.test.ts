import type { SiteDeclarations } from '../site/read-site';
import { callableText, functionsOf, membersOf } from '../testing/describe';
import { context, read, write } from '../testing/sites';

/** A method of the context, and the overloads that it becomes. */
const FUNCTIONS: [string, ...string[]][] = [
  [
    'basics(a: string, b: boolean, c: Date, d: unknown, e: any): void',
    'void basics(String, boolean, Date, Object, Object)',
  ],
  [
    'numbers(a: int, b: long, c: float, d: double, e: bigint): number',
    'number numbers(int, long, float, double, long)',
  ],
  ['nullable(a: int | null, b: boolean | undefined): double | null', 'double? nullable(int?, boolean?)'],
  ['optional(a: string, b?: int): void', 'void optional(String)', 'void optional(String, int?)'],
  ['rest(a: string, ...b: int[]): void', 'void rest(String, int...)'],
  [
    'lists(a: int[], b: readonly string[], c: Array<Date[]>): void',
    'void lists(List<int?>, List<String>, List<List<Date>>)',
  ],
  ['maps(a: Map<string, int>, b: ReadonlySet<long>): void', 'void maps(Map<String, int?>, Set<long?>)'],
  [
    'record(a: { [key: string]: Date }): Record<string, int>',
    'Map<String, int?>:record record(Map<String, Date>:record)',
  ],
  ["finiteRecord(): Record<'a' | 'b', int>", 'Map<String, int?>:record finiteRecord()'],
  ['partialRecord(): Partial<Record<Colour, int>>', 'Map<app.Colour, int?>:record partialRecord()'],
  [
    'keyed(a: Record<number, Date>, b: Record<int, Date>, c: Record<`id-${string}`, Date>): void',
    'void keyed(Map<number?, Date>:record, Map<int?, Date>:record, Map<String, Date>:record)',
  ],
  ["partialBean(): Partial<Pick<Dog, 'name'>>", 'app.Context$partialBean partialBean()'],
  ['tuples(a: [int, int], b: readonly [string, Date]): void', 'void tuples(List<int?>, List<Object>)'],
  ['iterable(a: Iterable<string>): void', 'void iterable(Collection<String>)'],
  ['promised(): Promise<int | null>', 'async int? promised()'],
  ['sometimes(): string | Promise<string>', 'async String sometimes()'],
  ['block(n: int, b: Substitution): Promise<void>', 'async void block(int) {}'],
  ['maybeBlock(b?: Substitution): void', 'void maybeBlock()', 'void maybeBlock() {}'],
  ['markup(a: string | Html): Html', 'String:html markup(String:html)'],
  ["literals(a: 'x' | 'y', b: 1 | 2, c: `id-${string}`): true", 'boolean literals(String, number, String)'],
  ["branded(a: string & { brand: 'id' }): void", 'void branded(String)'],
  ['mixed(a: string | int, b: int | double, c: int | long): void', 'void mixed(Object, number, Number)'],
  ['pets(): Dog | Cat', 'app.Animal pets()'],
  ['petLists(): Dog[] | Set<Cat>', 'Collection<app.Animal> petLists()'],
  ['shape(): Shape | null', 'app.Shape shape()'],
  ['colour(a: Colour.RED, b: Only): Colour | null', 'app.Colour colour(app.Colour, app.Only)'],
  ['page(): Page<Dog>', 'app.Page<app.Dog> page()'],
  ['pair(): Pair<int>', 'app.Pair<int?> pair()'],
  ['generic<T extends Animal, U>(a: T, b: U): T[]', 'List<app.Animal> generic(app.Animal, Object)'],
  ['anonymous(): { id: int; tags: { label: string }[] }', 'app.Context$anonymous anonymous()'],
  ["picked(): Pick<Dog, 'name'>", 'app.Context$picked picked()'],
  ['json(): Json', 'Object json()'],
  ['nested(): Nested', 'List<Object> nested()'],
  ['endless(): Endless<int>', 'app.Context$endless endless()'],
  ['greet(who: Named): void', 'void greet(app.Named)'],
  ['fails(): never', 'void fails()'],
  ['arrow: (n: int) => string', 'String arrow(int)'],
  ['tail(a: int, onDone?: () => void): void', 'void tail(int)'],
  ['over(a: int): int; over(a: string): string', 'int over(int)', 'String over(String)'],
  ["byName(a: 'n'): int; byName(a: 's'): string", 'Object byName(String)'],
  ['field: string'],
  ['private secret(): string'],
  ['protected guarded(): string'],
  ['static shared(): string'],
  ['init(config: unknown): void'],
  ['destroy(): void'],
];

const INEXPRESSIBLE = [
  [
    'callback(each: (n: int) => void): void',
    '"callback" is hidden from templates: (n: int) => void is a function',
  ],
  ['unique(): symbol', '"unique" is hidden from templates: Tea has no symbols'],
  ['stream(): Generator<int>', 'is an iterator; give an array instead'],
  ['promises(): Promise<int>[]', 'Promise<int> can only be a whole result'],
  ['early(b: Substitution, n: int): void', "can only be a function's last parameter"],
  ['lost(): Missing', '"lost" uses a type that cannot be found'],
];

const APP = `import type { Html, Substitution, double, float, int, long } from 'samovar';
export declare class Context {
${[...INEXPRESSIBLE, ...FUNCTIONS].map(([method]) => method).join(';\n')};
  /**
   * Finds a {@link Dog}.
   * @param name what it answers to
   * @deprecated Use pets.
   */
  documented(name: string | null, { loud }: { loud: boolean }, times?: int): void;
}
export enum Colour { RED = 'r', GREEN = 'g' }
enum Only { ONE }
interface Named { name: string }
abstract class Animal { name = ''; private chip = 1; #tag = 2; static count = 0; self(): this { return this; } }
class Dog extends Animal { get age(): int { return 1; } set secret(value: int) {} owner?: Promise<string> }
class Cat extends Animal { lives: int = 9 }
export class Puppy extends Dog { handler = (f: () => void) => f(); }
export class Basket extends Map<string, int> { total(): int { return 0; } }
export class Forest extends Array<Forest> {}
export type Rows = { cell: string }[];
export default class Stray { id = 1 }
type Shape = Circle | Square;
interface Circle { kind: 'circle'; radius: double }
interface Square { kind: 'square'; side: double }
interface Page<T> { items: T[]; next: Page<T> | null; first(): Promise<T>; summary: { top: T } }
type Pair<T> = { left: T; right: Pair<T[]> };
type Json = string | number | null | Json[] | { [key: string]: Json };
type Nested = Nested[];
type Endless<T> = { [K in 'next']: Endless<T[]> };
`;

let site: SiteDeclarations;
beforeAll(async () => {
  site = await read(
    write({ 'WEB-INF/teaservlet.properties': context('App', './app.ts#Context'), 'WEB-INF/app.ts': APP }),
  );
});

test.each(FUNCTIONS.map(([method, ...overloads]) => ({ method, overloads })))(
  '$method',
  ({ method, overloads }) => {
    const name = /(\w+)[(<:]/.exec(method)![1]!;
    expect(functionsOf(site.declarations, name).map(callableText)).toEqual(overloads);
  },
);

test.each([
  ['app.Animal', ['extends app.Named', 'String name', 'app.Animal self()']],
  ['app.Dog', ['extends app.Animal', 'int age', 'async String owner', 'String name', 'app.Dog self()']],
  ['app.Basket', ['extends Map<String, int?>', 'int total()']],
  ['app.Forest', ['extends List<app.Forest>']],
  ['app.Rows$item', ['String cell']],
  ['app.Stray', ['number id']],
  ['app.Shape', ['String kind']],
  ['app.Circle', ['extends app.Shape', 'String kind', 'double radius']],
  ['app.Page', ['List<#0> items', 'app.Page<#0> next', 'app.Page$summary<#0> summary', 'async #0 first()']],
  ['app.Page$summary', ['#0 top']],
  ['app.Pair', ['#0 left', 'app.Pair<List<#0>> right']],
  ['app.Context$anonymous', ['int id', 'List<app.Context$anonymous$tags> tags']],
  ['app.Context$picked', ['String name']],
  ['app.Context', []],
])('the members of %s', (name, members) => {
  expect(
    membersOf(site.declarations, name).filter(
      (line) => name === 'app.Animal' || line !== 'extends app.Named',
    ),
  ).toEqual(members);
});

test('an exported subclass is declared though no signature names it', () => {
  expect(membersOf(site.declarations, 'app.Puppy')).toContain('extends app.Dog');
});

test('an enum has its constants in order', () => {
  expect(site.declarations.types.find(({ name }) => name === 'app.Colour')).toMatchObject({
    kind: 'enum',
    constants: [
      { name: 'RED', value: 'r' },
      { name: 'GREEN', value: 'g' },
    ],
  });
});

test('comments, names and what stands for null are kept', () => {
  expect(functionsOf(site.declarations, 'documented')[1]).toMatchObject({
    provider: 'application:App',
    doc: 'Finds a Dog.',
    deprecated: 'Use pets.',
    parameters: [
      { name: 'name', absent: 'null', doc: 'what it answers to' },
      { name: 'arg2' },
      { name: 'times', absent: 'undefined' },
    ],
  });
});

test('what Tea cannot express is reported with its place, and nothing else is', () => {
  expect(site.warnings).toEqual(
    INEXPRESSIBLE.map(([, message], index) => ({
      message: expect.stringContaining(message!),
      place: { file: expect.stringMatching(/app\.ts$/), line: index + 3, column: 1 },
    })),
  );
  expect(functionsOf(site.declarations, 'callback')).toEqual([]);
});
