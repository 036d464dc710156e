import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

let runner: TemplateRunner;
beforeAll(async () => (runner = await openTemplateRunner()));

const places = ({ frames }) => frames.map(({ template, line }) => `${template}:${line}`);

describe('the Tea stack', () => {
  test.each(['fail', 'failLater'])('runs through calls and blocks when %s fails', async (failing) => {
    const fault = await runner.fault("\ncall parts.frame() {\n'a'\ncall parts.card()\n}", {
      others: {
        'parts.frame': "<% template frame() { ... }\n'['\n\n...\n']'",
        'parts.card': `<% template card() %>one\ntwo\n<% ${failing}('boom') %>\nthree`,
      },
    });
    expect(places(fault)).toEqual(['parts.card:3', 'page:4', 'parts.frame:4', 'page:2']);
    expect(fault.stack).toMatch(/^Fault: boom\n.*\.ts:\d+/);
    expect(fault.stack).toContain('at parts.card (parts/card.tea:3)');
    expect(fault.stack).not.toContain('samovar-template');
  });

  test.each([
    ["toUpperCase(\ntrim(' a ') &\nfail('x')\n)", 3],
    ["substring(\ntrim('a'),\n'abc'.length()\n)", 1],
    ["foreach (i in 0..1) {\n10 / (1 - i)\n'\\n'\n}", 2],
    ["if (s) {\n'a'\n} else if (\nfail('x')) { }", 4],
  ])('names the line that failed in %j', async (source, line) => {
    expect(places(await runner.fault(source))).toEqual([`page:${line}`]);
  });

  test.each([
    ["findPlayer('x').name", 'cannot read name of null'],
    ['s.trim()', 'cannot call trim() on null'],
    ['maybeInt(false) + 1', 'null cannot be used as a number'],
    ['#(1)[4]', 'index 4 is out of range for length 1'],
    ["p = anyValue('date') as Player", 'cannot cast Date to Player'],
    ['capWords(s)', expect.stringMatching(/^capWords was given null for /)],
  ])('%s says what went wrong', async (source, message) => {
    expect((await runner.fault(source)).message).toEqual(message);
  });
});

describe('the exception guardian', () => {
  const others = { last: "<% template last() 'in' fail('x')" };

  test.each([
    ['skips a print, all of its chain', "'a'; 'b' & fail('x') & 'c'; 'd'", 'ad'],
    ['assigns null', "x = 'old'; x = fail('x'); x", 'null'],
    ['assigns zero to a primitive', 'n = 1 / 0; n', '0'],
    [
      'runs neither branch',
      "x = 'old'; y = 'kept'; if (fail('x')) { x = 'a' } else { 'else' } x y",
      'nullkept',
    ],
    ['skips a loop', "foreach (i in 1..maybeInt(false)) { i } '.'", '.'],
    ['goes on inside a loop', 'foreach (i in 0..2) { 2 / (i - 1) }', '-22'],
    ['goes on inside a block', "repeat(1) { failLater('x') 'a' } 'b'", 'ab'],
    ["takes a callee's last expression to the caller", "call last() 'out'", 'inout'],
    ['sends the output so far when the last expression fails', "'a' fail('x')", 'a'],
  ])('%s', async (_name, source, expected) => {
    const { render, guarded } = runner.load(source, { guardian: true, others });
    expect(await render()).toBe(expected);
    expect(guarded).toHaveLength(1);
    expect(places(guarded[0]).at(-1)).toBe('page:1');
  });

  test('does not swallow a limit', async () => {
    const fault = await runner.fault("call page(s) 'after'", { guardian: true });
    expect(fault).toMatchObject({ limit: 'depth' });
  });
});
