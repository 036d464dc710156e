import { Budget, DEFAULT_LIMITS, LimitBreach } from '@samovar/runtime';
import fc from 'fast-check';
import { matchesRegex, replaceRegex, splitByRegex } from './operations';

const budget = (limits = {}) => new Budget({ ...DEFAULT_LIMITS, cpuMillis: 20_000, ...limits });
const replace = (text: string, pattern: string, by: string) =>
  replaceRegex(text, pattern, by, Infinity, budget());

test.each([
  ['a look-ahead', '1234567', '(\\d)(?=(\\d{3})+$)', '$1,', '1,234,567'],
  ['a negative look-ahead', 'a & b &amp; c', '&(?!amp;)', '+', 'a + b &amp; c'],
  ['a look-behind', 'camelCaseName', '(?<=[a-z]{1,3})(?=[A-Z])', ' ', 'camel Case Name'],
  ['a negative look-behind', 'a,b\\,c', '(?<!\\\\),', ';', 'a;b\\,c'],
  ['a back-reference', 'the the cat', '\\b(\\w+) \\1\\b', '$1', 'the cat'],
  ['a named back-reference, in any case', '<B>x</b>', '(?i)<(?<tag>\\w)>x</\\k<tag>>', '${tag}', 'B'],
  ['a reference to a group that took no part', 'b', '(a)?b\\1', '-', 'b'],
  ['a reference followed by a digit', 'aa1', '(a)\\11', '-', '-'],
  ['a possessive quantifier', 'aaa', 'a*+a', '-', 'aaa'],
  ['an atomic group', 'abc', '(?>ab|a)bc', '-', 'abc'],
  ['captures undone with their look-ahead', 'ab', '(?=(a))x|a', '[$1]', '[]b'],
  ['a lazy quantifier', '<a><b>', '<.+?>', '-', '--'],
  ['flags that end with their group', 'AB Ab ab', '(?i:a)b', '-', 'AB - -'],
  ['a flag turned off', 'AB Ab', '(?i)a(?-i)b', '-', 'AB -'],
  ['case in ASCII only', 'É', '(?i)é', '-', 'É'],
  ['case in Unicode', 'É', '(?iu)é', '-', '-'],
  ['case in a negated class', 'aAb', '(?i)[^a]', '-', 'aA-'],
  ['comments', 'ab', '(?x) a # first\n b', '-', '-'],
  ['an intersection', 'abcde', '[a-z&&[^aeiou]]', '-', 'a---e'],
  ['a union', 'a1-', '[a[0-9]]', '+', '++-'],
  ['a bracket first and a hyphen last', ']-a', '[]-]', '+', '++a'],
  ['a hyphen after a shorthand', 'a-.', '[\\w-.]', '+', '+++'],
  ['quoting in a class', 'a^]', '[\\Q^]\\E]', '+', 'a++'],
  ['$ before a final line break', 'a\r\n', '$', '|', 'a|\r\n|'],
  ['\\z', 'a\n', '\\z', '|', 'a\n|'],
  ['no line after a final break', 'a\n', '(?m)^', '>', '>a\n'],
  ['\\R', 'a\r\nb\nc', '\\R', '|', 'a|b|c'],
  ['\\G', '  a b', '\\G ', '_', '__a b'],
  ['a word boundary beside an accent', 'été a', '\\b', '|', '|été| |a|'],
  ['a dot for a whole code point', '😀', '.', '-', '-'],
  ['numeric escapes', 'AB😀\t', '\\x41\\0102\\x{1F600}\\cI', '-', '-'],
  ['an escaped surrogate pair', '😀', '[\\uD83D\\uDE00]', '-', '-'],
  ['a script', 'aя', '\\p{IsCyrillic}', '-', 'a-'],
  ['Unicode classes', 'é', '(?U)\\w', '-', '-'],
  ['empty matches', 'abc', 'b*', '-', '-a--c-'],
  ['a group number followed by a digit', 'a', '(a)', '$10', 'a0'],
])('%s', (_name, text, pattern, by, expected) => {
  expect(replace(text, pattern, by)).toBe(expected);
});

test.each([
  ['(a', 'a ( is not closed'],
  ['a)', 'a ) has no ('],
  ['[a', 'a [ is not closed'],
  ['*a', '* has nothing to repeat'],
  ['{name}', '{ has nothing to repeat'],
  ['a{3,2}', 'out of order'],
  ['[z-a]', 'out of order'],
  ['a\\', 'ends in a backslash'],
  ['\\y', '\\y is not supported'],
  ['\\p{Nope}', 'unknown class'],
  ['\\k<x>', 'no group is named x'],
  ['('.repeat(5000), 'nested more than'],
  ['['.repeat(5000), 'nested more than'],
  ['((a{999}){999}){999}', 'repeats too much'],
  ['(?:(?:){99999}){999999999}', 'repeats too much'],
  ['a'.repeat(30_000), 'longer than'],
])('invalid pattern %#', (pattern, reason) => {
  expect(() => matchesRegex('a', pattern, budget())).toThrow(reason);
});

test.each(['$', '$x', '\\', '${none}', '$2'])('the replacement %s fails', (by) => {
  expect(() => replace('a', '(a)', by)).toThrow('the replacement');
});

test('split keeps a leading empty part only after a match that has width', () => {
  expect(splitByRegex(' a b', ' ', 0, budget())).toEqual(['', 'a', 'b']);
  expect(splitByRegex('AbCd', '(?=[A-Z])', 0, budget())).toEqual(['Ab', 'Cd']);
});

describe('patterns that make other engines hang', () => {
  /** Counts steps, so that the test does not depend on the machine's speed. */
  function stepsOf(text: string, pattern: string) {
    const counted = budget();
    let steps = 0;
    counted.tick = (count = 1) => void (steps += count);
    expect(replaceRegex(text, pattern, '-', Infinity, counted)).toBe(text);
    return steps;
  }

  test.each(['(a+)+$', '(a|a)*$x', '(a|aa)+b', '(.*a){12}b', 'a*a*a*b', '^(\\w+\\s?)*$', '(a*)*b', 'a+?b'])(
    '%s takes steps in proportion to the text',
    (pattern) => {
      expect(stepsOf(`${'a'.repeat(20_000)}!`, pattern)).toBeLessThan(20_000 * 200);
    },
  );

  test.each(['(a+)+\\1$', '(?=(a+)+$)'])(
    '%s, which cannot be made linear, is stopped by the limit',
    (pattern) => {
      expect(() => matchesRegex(`${'a'.repeat(60)}!`, pattern, budget({ cpuMillis: 50 }))).toThrow(
        LimitBreach,
      );
    },
  );

  test('the memory for backtracking is limited', () => {
    expect(() => matchesRegex('ab'.repeat(5000), '(a|b)*', budget({ valueBytes: 20_000 }))).toThrow(
      LimitBreach,
    );
  });
});

describe("agreement with JavaScript's engine, where the two dialects mean the same", () => {
  // Every repeated part takes a character: the dialects differ on passes that match nothing.
  const { pattern } = fc.letrec<{ pattern: string; solid: string; piece: string }>((tie) => ({
    solid: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('a', 'b', '.', '[ab]', '[^a]', '\\w'),
      fc.tuple(tie('solid'), tie('piece')).map(([first, rest]) => `(?:${first}${rest})`),
      fc.tuple(tie('solid'), tie('solid')).map(([left, right]) => `(${left}|${right})`),
    ),
    piece: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('a', '^', '$', '\\b'),
      fc
        .tuple(tie('solid'), fc.constantFrom('', '*', '+', '?', '*?', '+?', '{2}', '{1,3}', '{0,2}?'))
        .map((p) => p.join('')),
      fc
        .tuple(fc.constantFrom('=', '!', '<=', '<!'), tie('solid'))
        .map(([kind, body]) => `(?${kind}${body})`),
    ),
    pattern: fc.array(tie('piece'), { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join('')),
  }));
  const text = fc.string({ unit: fc.constantFrom('a', 'b', 'c', ' '), maxLength: 12 });

  test('on short texts', () => {
    fc.assert(
      fc.property(pattern, text, (source, input) => {
        expect(replace(input, source, '<$0>')).toBe(input.replace(new RegExp(source, 'g'), '<$&>'));
      }),
      { seed: 3, numRuns: 1500 },
    );
  });

  test('on texts where the matcher remembers its visits', () => {
    fc.assert(
      fc.property(pattern, text, (source, tail) => {
        // The first alternative backtracks long enough to start the remembering, and never matches.
        const [whole, input] = [`(?:z|z)+y|${source}`, `${'z'.repeat(12)} ${tail}`];
        expect(replace(input, whole, '<$0>')).toBe(input.replace(new RegExp(whole, 'g'), '<$&>'));
      }),
      { seed: 5, numRuns: 700 },
    );
  });
});
