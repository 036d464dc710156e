import path from 'node:path';
import { formatTemplate, readSyntax } from '@samovar/compiler';
import fc from 'fast-check';
import { type Case, readCases } from './cases';
import { type Runner, expectRecorded, serveCases } from './runner';

const cases = readCases('language', 'library', 'migration', 'web');
const nameOf = (file: string) => path.basename(file, '.tea');
const isTemplate = (file: string) => file.endsWith('.tea');

function formatted(file: string, text: string) {
  return isTemplate(file) ? (formatTemplate(nameOf(file), text).text ?? text) : text;
}

function formatCase(testCase: Case): Case {
  const files = Object.entries(testCase.files ?? {}).map(([file, text]) => [file, formatted(file, text)]);
  return { ...testCase, source: formatted('main.tea', testCase.source), files: Object.fromEntries(files) };
}

describe('a formatted case gives what was recorded, and formatting it again changes nothing', () => {
  const all = cases.map(formatCase);
  let run: Runner;
  beforeAll(async () => {
    run = await serveCases(all, 'none');
  }, 180_000);

  test('most cases are changed by formatting', () => {
    const changed = all.filter(({ source }, index) => source !== cases[index].source);
    expect(changed.length).toBeGreaterThan(cases.length / 2);
  });

  test.each(all)('$name', async (testCase) => {
    expect(formatCase(testCase)).toEqual(testCase);
    expectRecorded(await run(testCase), testCase);
  });
});

describe('with comments and white space scattered through the code', () => {
  const sound = cases
    .map(({ source }) => readSyntax('main', source))
    .filter(({ diagnostics }) => diagnostics.length === 0);
  const SPACES = ['', '', '', ' ', '   ', '\t', '\u00a0'];
  const LINES = ['\n', '\r\n', '\r', '\n\n\n', ' \r\n\t'];
  const COMMENTS = [
    ' /* a */',
    ' /* %> é */',
    ' // b %> {\n',
    ' /*\n   * c\r\n */',
    ' /* d\n  e */',
    ' %><% ',
  ];

  const scattered = (fillers: string[]) =>
    fc
      .tuple(
        fc.constantFrom(...sound),
        fc.array(fc.constantFrom(...fillers), { minLength: 23, maxLength: 23 }),
      )
      .map(([{ source, tokens }, chosen]) => {
        const code = tokens.filter(({ kind }) => kind !== 'text' && kind !== 'end');
        const parts = code.map(
          ({ end }, i) => source.text.slice(code[i - 1]?.end ?? 0, end) + chosen[i % chosen.length],
        );
        return { plain: source.text, text: parts.join('') + source.text.slice(code.at(-1)!.end) };
      });

  function contentOf(text: string) {
    const { source, tokens, trivia } = readSyntax('main', text);
    const written = ({ start, end }: { start: number; end: number }) =>
      text.slice(source.toOriginal(start), source.toOriginal(end));
    return [tokens.map(written), trivia.map((each) => written(each).replace(/^[ \t]+\*/gm, '*'))];
  }

  test('tokens, text and comments are kept, and formatting again changes nothing', () => {
    fc.assert(
      fc.property(scattered([...SPACES, ...LINES, ...COMMENTS]), ({ text }) => {
        const once = formatTemplate('main', text).text!;
        expect(contentOf(once)).toEqual(contentOf(text));
        expect(formatTemplate('main', once).text).toBe(once);
      }),
      { seed: 24, numRuns: 2000 },
    );
  });

  test('spaces within a line make no difference to the result', () => {
    fc.assert(
      fc.property(scattered(SPACES), ({ plain, text }) => {
        expect(formatTemplate('main', text).text).toBe(formatTemplate('main', plain).text);
      }),
      { seed: 24, numRuns: 500 },
    );
  });
});
