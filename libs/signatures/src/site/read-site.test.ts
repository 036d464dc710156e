import type { Callable } from '@samovar/runtime';
import { readFileSync, statSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { callableText, functionsOf, membersOf } from '../testing/describe';
import { context, read, write } from '../testing/sites';
import type { SiteDeclarations } from './read-site';

const CONFIG = 'WEB-INF/teaservlet.properties';

const signaturesOf = ({ declarations }: SiteDeclarations, application: string) =>
  declarations.applications.find(({ name }) => name === application)?.functions.map(callableText);

describe('a site with every kind of module', () => {
  let site: SiteDeclarations;
  beforeAll(async () => {
    const root = write({
      [CONFIG]: `template.imports = ./text-tools.ts, money, weather, java.text, nowhere
        applications {
          PerRequest-eu.class = ./apps.ts#PerRequest
          Itself.class = ./apps.ts#Itself
          Plain.class = ./apps.ts#Bare
          Absent.class = ./absent.ts#App
          Misspelt.class = ./apps.ts#Perrequest
          Factory.class = ./text-tools.ts#slug
          Jmx.class = org.teatrove.teaapps.apps.JMXApplication
        }
        ${context('Doc', './doc.js#Doc') + context('Declared', './declared.js') + context('Npm', 'weather#Forecasts')}
        ${context('Foreign', './foreign.ts#Foreign') + context('Common', './common.cjs')}`,
      'tsconfig.json': '{ "extends": ["./WEB-INF/aliases.json", "not-installed"] }',
      'WEB-INF/aliases.json': '{ "compilerOptions": { "paths": { "@model/*": ["./model/*"] } } }',
      'WEB-INF/apps.ts': `import { Money } from '@model/money.js';
        class Visitor { constructor(private id: string) {} wallet(): Money { return new Money(); } }
        export class PerRequest { init() {} createContext() { return new Visitor('x'); } unrelated() {} }
        export class Itself { init() {} getContext() { return this; } hello() { return 'hi'; } }
        export class Bare { init() {} ping() { return true; } }`,
      'WEB-INF/model/money.ts': `export class Money { cents = 0n; static readonly ZERO = new Money();
        static parse(text: string): Money { return new Money(); } private static pool = []; }`,
      'WEB-INF/text-tools.ts': `export const WIDTH = 80; export function slug(text: string) { return text; }
        export class Words { static count(text: string): number { return 0; } }`,
      'WEB-INF/doc.js': `class Doc {
        /** @param {import('samovar').int} n @returns {string[]} */ names(n) { return []; }
        /** @private */ hidden() {}
        untyped(a) { return a; } }
        module.exports = { Doc };`,
      'WEB-INF/common.cjs': 'module.exports = class Common { one() { return 1; } };',
      'WEB-INF/declared.js': 'module.exports = class {};',
      'WEB-INF/declared.d.ts': 'declare class Declared { today(): Date } export = Declared;',
      'WEB-INF/foreign.ts': `import { EventEmitter } from 'node:events'; import type { A } from 'deep';
        export class Foreign extends EventEmitter { link() { return new URL('http://localhost'); } chain(): A { return null!; } }`,
      'node_modules/weather/package.json':
        '{ "name": "weather", "main": "lib/main.js", "types": "types/forecast.d.ts" }',
      'node_modules/weather/lib/main.js': '',
      'node_modules/weather/types/forecast.d.ts': `import type { int } from 'samovar';
        export function sunny(): boolean; export interface Day { high: int } export class Forecasts { tomorrow(): Day }`,
      'node_modules/deep/package.json': '{ "name": "deep", "types": "index.d.ts" }',
      'node_modules/deep/index.d.ts': `export interface A { b: B; _inner: int; on(f: () => void): void }
        interface B { c: C } interface C { d: D } interface D { e: E } interface E { end: string }`,
    });
    site = await read(root);
  });

  test.each([
    ['PerRequest', ['money.Money wallet()']],
    ['Itself', ['String hello()']],
    ['Plain', ['boolean ping()']],
    ['Doc', ['List<String> names(int)', 'Object untyped(Object)']],
    ['Declared', ['Date today()']],
    ['Common', ['number one()']],
    ['Npm', ['forecast.Day tomorrow()']],
    ['Foreign', ['node.URL link()', 'deep.A chain()']],
    ['Absent', undefined],
  ])('the functions of %s', (application, functions) => {
    expect(signaturesOf(site, application)).toEqual(functions);
  });

  test('a provider has the whole configured name', () => {
    expect(functionsOf(site.declarations, 'wallet')[0]?.provider).toBe('application:PerRequest-eu');
  });

  test('imported modules give their statics', () => {
    expect(site.imports).toEqual(['text_tools', 'money', 'forecast', 'java.text', 'nowhere']);
    expect(membersOf(site.declarations, 'text_tools')).toEqual([
      'static number WIDTH',
      'static String slug(String)',
    ]);
    expect(membersOf(site.declarations, 'weather')).toEqual(['static boolean sunny()']);
    expect(membersOf(site.declarations, 'text_tools.Words')).toEqual(['static number count(String)']);
    expect(membersOf(site.declarations, 'money.Money')).toEqual([
      'long cents',
      'static money.Money ZERO',
      'static money.Money parse(String)',
    ]);
    expect(
      site.declarations.types.flatMap((type) => type.staticMethods ?? []).map(({ provider }) => provider),
    ).toEqual([
      'module:./WEB-INF/text-tools.ts#',
      'module:./WEB-INF/text-tools.ts#Words',
      'module:./WEB-INF/model/money.ts#Money',
      'module:weather#',
    ]);
  });

  test("other people's types are followed only so far", () => {
    expect(membersOf(site.declarations, 'node.URL')).toEqual(
      expect.arrayContaining(['String hostname', 'node.URLSearchParams searchParams']),
    );
    expect(membersOf(site.declarations, 'node.URLSearchParams')).toContain('String get(String)');
    expect(membersOf(site.declarations, 'node.URLSearchParams')).not.toContain('void sort()');
    expect(['A', 'C', 'D'].map((name) => membersOf(site.declarations, `deep.${name}`))).toEqual([
      ['deep.B b'],
      ['deep.D d'],
      [],
    ]);
    expect(site.declarations.types.length).toBeLessThan(20);
  });

  test('what cannot be found is reported', () => {
    expect(site.warnings.map(({ message, place }) => `${place?.line}: ${message}`)).toEqual([
      '6: the application Absent has no functions: cannot find "./absent.ts"',
      expect.stringMatching(/^9: .* no counterpart of org.teatrove.teaapps.apps.JMXApplication$/),
      expect.stringMatching(/^7: .* does not export "Perrequest", only PerRequest, Itself, Bare$/),
      expect.stringMatching(/^8: .* it is a function. Export a class or an object$/),
      expect.stringMatching(/^1: template.imports names "nowhere"/),
    ]);
  });

  test('nothing in the declarations depends on where the site is', () => {
    expect(JSON.stringify(site.declarations)).not.toContain('samovar-signatures-');
  });
});

test('applications come between the core and the standard ones, which a site may name', async () => {
  const builtin = (name: string, optional = false) => ({ name, optional, functions: [{ name } as Callable] });
  const root = write({
    [CONFIG]: `applications.Jar.class = org.teatrove.teaapps.apps.CookieApplication
      ${context('Text', 'org.teatrove.teaapps.contexts.StringContext')}`,
  });
  const applications = [builtin('Core'), builtin('StringApplication'), builtin('CookieApplication', true)];
  const { declarations } = await read(root, { applications, types: [] });
  expect(declarations.applications.map(({ name, functions }) => `${name}=${functions[0]?.name}`)).toEqual([
    'Core=Core',
    'Jar=CookieApplication',
    'Text=StringApplication',
    'StringApplication=StringApplication',
  ]);
});

test('a syntax error stops the reading, with its place', async () => {
  const root = write({
    [CONFIG]: context('App', './app.ts#App'),
    'WEB-INF/app.ts': 'export class App {\n  a( {\n}',
  });
  await expect(read(root)).rejects.toThrow(/app\.ts:3:\d+: '.' expected/);
});

test('a reading is reused until the content behind it changes', async () => {
  const root = write({
    [CONFIG]: context('App', './app.ts#App'),
    'WEB-INF/app.ts': "import type { Id } from './id'; export class App { id(): Id { return null!; } }",
    'WEB-INF/id/index.ts': 'export type Id = string;',
  });
  const cache = path.join(root, '.samovar/cache/signatures.json');
  const id = path.join(root, 'WEB-INF/id/index.ts');
  utimesSync(id, 1, 1);
  await read(root);
  const { ino } = statSync(cache);
  expect(signaturesOf(await read(root), 'App')).toEqual(['String id()']);
  expect(statSync(cache).ino).toBe(ino);

  // The same size and time, but other content.
  write({ 'WEB-INF/id/index.ts': 'export type Id = bigint;' }, root);
  utimesSync(id, 1, 1);
  expect(signaturesOf(await read(root), 'App')).toEqual(['long id()']);

  // A new file that the import now resolves to.
  write({ 'WEB-INF/id.ts': 'export type Id = Date;' }, root);
  expect(signaturesOf(await read(root), 'App')).toEqual(['Date id()']);

  write({ '.samovar/cache/signatures.json': readFileSync(cache, 'utf8').slice(0, 50) }, root);
  expect(signaturesOf(await read(root), 'App')).toEqual(['Date id()']);
});
