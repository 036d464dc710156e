import path from 'node:path';
import { readBuiltins } from './builtins';
import { callableText, membersOf } from './testing/describe';
import { write } from './testing/sites';

const RUNTIME = path.resolve(__dirname, '../../runtime/src/index');

function declare(providers: string) {
  const header = `import type { int, long } from 'samovar';
    import type { Block, Collection, TeaArray, TeaNumber, Text, byte } from ${JSON.stringify(RUNTIME)};\n`;
  return readBuiltins([path.join(write({ 'providers.ts': header + providers }), 'providers.ts')]);
}

test('tags say what a provider provides', () => {
  const declarations = declare(`
    /** @teaName java.util.Locale */
    interface Locale { language: string }
    /** @application Cookies
     * @optional */
    export declare class Jar { locale(): Locale }
    /** @application Core */
    export declare class Basics {
      /** @name abs */ absInt(n: int): int;
      /** @name abs */ absLong(n: long): long;
      /** @followsBlock */ capture(block: Block): Text | Promise<Text>;
      /** @internal */ hidden(): void;
      kinds(a: TeaArray<byte>, b: Collection<string>, c: TeaNumber | null, radix?: int): TeaArray<int | null>;
    }
    /** @membersOf java.util.List */
    export declare class Lists<T> { get(list: T[], index: int): T }
    /** @staticsOf java.lang.Math */
    export declare class Maths { readonly MAX: int; sign(n: int): int }`);

  const [core, cookies] = declarations.applications;
  expect(core?.functions.map(callableText)).toEqual([
    'int abs(int)',
    'long abs(long)',
    'async String:html capture() {}',
    'int?[] kinds(byte[], Collection<String>, Number)',
    'int?[] kinds(byte[], Collection<String>, Number, int)',
  ]);
  expect(core?.functions[1]).toMatchObject({ member: 'absLong', provider: 'builtin:Basics', native: true });
  expect(core?.functions[2]?.async).toBe('with-block');
  expect(core?.functions[4]?.parameters.map(({ absent }) => absent)).toEqual([
    undefined,
    undefined,
    'null',
    undefined,
  ]);
  expect(cookies).toMatchObject({ name: 'Cookies', optional: true });
  expect(membersOf(declarations, 'java.util.Locale')).toEqual(['String language']);
  expect(membersOf(declarations, 'java.util.List')).toEqual(['#0 get(int)']);
  expect(membersOf(declarations, 'java.lang.Math')).toEqual(['static int MAX', 'static int sign(int)']);
});

test('a member that cannot be declared is an error', () => {
  expect(() =>
    declare('/** @application Core */ export declare class A { each(f: () => void): void }'),
  ).toThrow(/providers\.ts:3:\d+: "each" is hidden from templates/);
});
