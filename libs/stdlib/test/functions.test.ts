import { type Options, type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

let tea: TemplateRunner;
beforeAll(async () => {
  tea = await openTemplateRunner();
});

const render = (source: string, options?: Options) => tea.render(source, { escape: 'none', ...options });

// What the conformance cases leave out.

const ABC = "l = cloneList(Arrays.asList('a', 'b', 'c'))";
const SORTED = 'm = createSortedMap() putAll(m, getGoals())';

describe('results', () => {
  test.each([
    ["replace('a-b-c-d', '-', '+', 2, 5)", 'a-b+c-d'],
    ["replace('aXXbXX', 'XX', '-', 0, 5) ' ' replace('a-b', '-', '+', 0, 99)", 'a-bXX a+b'],
    ["replace('ab', ##('': 'x', 'b': null))", 'anull'],
    [
      "s = 'ab'.repeat(20) t = s & 'c' & s findFirst(t, 'b'.concat(substring(s, 0, 30)) & 'c') findLast(t, s)",
      '941',
    ],
    ["capWords('ǆ ßa 😀B')", 'Ǆ SSa 😀b'],
    ["digit('٣', 10) ' ' Integer.parseInt('٤٢') ' ' digit('1', 99)", '3 42 -1'],
    ["'\\u2003a\\u00a0'.strip().length 'ß'.equalsIgnoreCase('SS') 'É'.equalsIgnoreCase('é')", '2falsetrue'],
    ["encodeHex(getBytes('😀', 'US-ASCII')) ' ' encodeHex(getBytes('\\ud83d', 'utf-8'))", '3f 3f'],
    ["s = 'a' & '😀'.repeat(40000) convertToEncoding(s, 'UTF-8') == s json(s).length", 'true80003'],
    ["join(split('<br>a|<b>x|y</b>|z', '|', #('<b')), '/')", '<br>a|/<b>x| y</b>|/z'],
    ["String.format('%(d|%08.2f|% d|%-4d|%<x|%#o', -5, -1.5, 7, 255, 8)", '(5)|-0001.50| 7|255 |ff|010'],
    [
      "String.format('%e|%.0E|%x|%d|%b|%05f', 0.0, 9.9, -1L, null, null, Double.NaN)",
      '0.000000e+00|1E+01|ffffffffffffffff|null|false|  NaN',
    ],
    ["Math.floorDiv(-7L, 2L) Math.floorMod(7, -2) ' ' abs(Long.MIN_VALUE)", '-4-1 -9223372036854775808'],
    [
      "round(0.49999999999999994) ' ' min(0.0, -0.0) ' ' max(1.0, Double.NaN) ' ' max(1L, 3L, 2L)",
      '0 -0.0 NaN 3',
    ],
    [
      "pow(10, -5) ' ' pow(1.05, 10) ' ' pow(-2, 3) ' ' pow(10, 308) ' ' pow(0, 0)",
      '1.0E-5 1.628894626777442 -8.0 1.0E308 1.0',
    ],
    ["String.format('%.2f|%3S', 1.005f, 'ß')", '1.00| SS'],
    ["z = TimeZone.getTimeZone('PST') z.ID z.rawOffset", 'PST-28800000'],
    ["Float.MAX_VALUE ' ' Float.MIN_VALUE ' ' Double.compare(0.0, -0.0)", '3.4028235E38 1.4E-45 1'],
    ["Arrays.asList('a', 1, 2L, 1.5, true).hashCode()", '-971751120'],
    ["dateFormat('yyyy') currentDateTime() == dateToString(currentDate(), 'yyyy')", 'true'],
    ["TimeZone.getTimeZone('Nowhere').ID ' ' TimeZone.getTimeZone('GMT+2').ID", 'GMT GMT+02:00'],
    [
      "z = TimeZone.getTimeZone('Australia/Sydney') z.rawOffset ' ' z.displayName",
      '36000000 Australian Eastern Standard Time',
    ],
    ["setLocale('de', 'DE') getLocale() == Locale.GERMANY", 'true'],
    [
      "t = catchThrowables() { fail('x') } u = catchThrowables() { throwTemplateException(t[0]) } u[0].cause.message t[0].cause",
      'xnull',
    ],
    [
      "a = #(0.5) setArrayElement(a, 0, 2) getArrayElement(a, 0) ' ' Arrays.toString(Arrays.copyOf(#(1L), 2))",
      '2.0 [1, 0]',
    ],
    ["a = #('b', null, 'a') sort(a, false) join(a, ',')", 'a,b,null'],
    ['a = #(0.2f, 0.1f) sortAscending(a) Arrays.toString(a)', '[0.1, 0.2]'],
  ])('%s', async (source, expected) => {
    expect(await render(source)).toBe(expected);
  });
});

describe('views', () => {
  test.each([
    [`${ABC} s = subList(l, 1, 2) ok = set(s, 0, 'x') ok = add(s, 'y') s l`, '[x, y][a, x, y, c]'],
    [`${ABC} s = subList(l, 1, 3) t = subList(s, 0, 1) clear(t) s l`, '[c][a, c]'],
    [
      `${ABC} s = subList(l, 0, 2) ok = set(l, 0, 'z') sortAscending(s) l s[1] foreach (x in s reverse) { x }`,
      '[b, z, c]zzb',
    ],
    [`${ABC} ok = addAll(l, l) ok = removeAll(subList(l, 0, 3), Arrays.asList('b')) l`, '[a, c, a, b, c]'],
    ["a = #('b', 'a') Collections.sort(Arrays.asList(a)) a[0]", 'a'],
    [
      "m = getGoals() k = keySet(m) v = values(m) put(m, 'Cy', 3) k v ok = v.remove(3) m",
      '[Ada, Zoë, Bo, Cy][12, 0, 3, 3]{Ada=12, Zoë=0, Cy=3}',
    ],
    ["m = getGoals() ok = m.keySet().retainAll(Arrays.asList('Bo')) m", '{Bo=3}'],
    [
      "m = ##('a': 1.5) entrySet(m) == entrySet(##('a': 1.5)) containsValue(m, 1.5) entrySet(m) == entrySet(##('a': 2.5))",
      'truetruefalse',
    ],
    [
      `${SORTED} h = headMap(m, 'C') put(m, 'Al', 1) put(h, 'B', 2) h lastKey(h) size(m)`,
      '{Ada=12, Al=1, B=2, Bo=3}Bo5',
    ],
    [`${SORTED} clear(tailMap(m, 'B')) m m[1] containsKey(m, null)`, '{Ada=12}nullfalse'],
    ["m = createSortedMap() put(m, 2.5, 'a') put(m, 1.5, 'b') put(m, 2.5, 'c') m m[1.5]", '{1.5=b, 2.5=c}b'],
  ])('%s', async (source, expected) => {
    expect(await render(source)).toBe(expected);
  });
});

describe('failures', () => {
  test.each([
    [`${ABC} s = subList(l, 0, 1) ok = add(l, 'd') s`, 'after its list has changed size'],
    ["l = Arrays.asList('a', 'b') l.remove(0)", 'cannot change size'],
    ["l = Arrays.asList(#('a', 'b')) l.clear()", 'cannot change size'],
    ["Collections.singletonList('a').set(0, 'b')", 'read-only'],
    ["keySet(getGoals()).add('x')", 'use put'],
    ["put(##('a': 1), 'b', 2)", 'cannot be changed'],
    [`${SORTED} put(headMap(m, 'B'), 'C', 1)`, 'outside this part'],
    [`${SORTED} subMap(m, 'C', 'B')`, 'out of order'],
    [`${SORTED} put(m, 1, 1)`, 'no natural order'],
    ["setArrayElement(#('a'), 0, 1)", 'an array of String cannot hold Integer'],
    ["Arrays.asList(#('a')).set(0, 1)", 'an array of String cannot hold Integer'],
    ['setArrayElement(#(1), 0, 1.5)', 'an array of int cannot hold Double'],
    ["getBeanMap(findPlayer('Bo'))['constructor']", 'has no property "constructor"'],
    ["sort(getPlayers(), '__proto__', false)", 'has no property "__proto__"'],
    ["splitString('abc', 0)", 'at least 1'],
    ["'a'.repeat(-1)", 'cannot be negative'],
    ["getBytes('a', 'EBCDIC')", 'unknown charset'],
    ["decodeHex('zz')", 'hexadecimal'],
    ["decodeIntArray('f____w')", 'not an encoded array'],
    ["String.format('%s %s', 'a')", 'has no argument'],
    ["String.format('%q', 'a')", '%q is not supported'],
    ["String.format('%f', 1)", '%f cannot format a value of type Integer'],
    ["dateToString(currentDate(), 'Z')", 'not a pattern letter'],
    ['createDate(Long.MAX_VALUE)', 'the date is invalid'],
    ["adjustDate(currentDate(), 'y', Integer.MAX_VALUE)", 'the date is invalid'],
    ['Math.floorDiv(1, 0)', 'division by zero'],
  ])('%s', async (source, message) => {
    await expect(render(source)).rejects.toThrow(message);
  });

  test('a sort that fails leaves the list as it was', async () => {
    expect(await render("l = Arrays.asList('b', 'a', 1) t = catchThrowables() { sortAscending(l) } l")).toBe(
      '[b, a, 1]',
    );
  });
});

describe("the server's zone and locale", () => {
  const NOON = 'd = dateAt(963748800000L)';

  test.each([
    [
      'America/Los_Angeles',
      'July 16, 2000 at 5:00:00 AM PDT|Sun Jul 16 05:00:00 PDT 2000|5|198|963730800000',
    ],
    [
      'Pacific/Auckland',
      'July 17, 2000 at 12:00:00 AM NZST|Mon Jul 17 00:00:00 NZST 2000|0|199|963662400000',
    ],
    ['+05:30', 'July 16, 2000 at 5:30:00 PM +05:30|Sun Jul 16 17:30:00 +05:30 2000|17|198|963685800000'],
  ])('%s', async (timeZone, expected) => {
    const source = `${NOON} d '|' d.toString() '|' d.hours '|' dayOfYear(d) '|' createDate('20000716').time`;
    expect(await (await openTemplateRunner({ timeZone })).render(source)).toBe(expected);
  });

  test('days keep the time of day across a clock change, and hours do not', async () => {
    const source =
      "dateFormat('d HH:mm') d = createDate(3, 13, 2021, 12, 0, 0, 0) changeDate(d, 1) '|' adjustDate(d, 'H', 24)";
    expect(await (await openTemplateRunner({ timeZone: 'America/New_York' })).render(source)).toBe(
      '14 12:00|14 13:00',
    );
  });

  test('a French server', async () => {
    const source = `${NOON} d '|' dateToString(d, 'EEEE') '|' 1.5 numberFormat('0.0¤') '|' 1.5 numberFormat(null) '|' createDate('3 août', 'd MMMM').month getLocale()`;
    expect(await (await openTemplateRunner({ locale: 'fr-FR' })).render(source)).toBe(
      '16 juillet 2000 à 12:00:00 UTC|dimanche|1.5|1,5€|7null',
    );
  });

  test.each([{ timeZone: 'Mars/Olympus' }, { locale: 'not a locale' }])(
    '%j is refused at the start',
    async (library) => {
      await expect(openTemplateRunner(library)).rejects.toThrow(Object.values(library)[0]);
    },
  );
});

describe('with escaping on', () => {
  test.each([
    ["raw('<b>' & trim('<i>') & '</b>') raw(null)", '<b><i></b>null'],
    ["s = capture() { '<b>' trim('<i>') '</b>' } s", '<b>&lt;i&gt;</b>'],
    ["s = capture() { '<b>' } toUpperCase(s)", '&lt;B&gt;'],
    [
      "'<script>x = ' json(##('a': trim('</script>'), 'b': #(1.5, 2.0))) '</script>'",
      '<script>x = {"a":"\\u003c\\u002fscript\\u003e","b":[1.5,2]}</script>',
    ],
  ])('%s', async (source, expected) => {
    expect(await render(source, { escape: 'html' })).toBe(expected);
  });
});

describe('json', () => {
  test('gives the declared properties of an object', async () => {
    expect(JSON.parse(await render("json(findPlayer('Bo'))"))).toEqual({
      name: 'Bo',
      nickname: '',
      number: 4,
      average: 1.25,
      active: false,
      position: 'DEFENDER',
      born: '1996-02-29T00:00:00.000Z',
      tags: ['tall'],
      team: null,
    });
  });

  test('cannot end a script, even with escaping off', async () => {
    expect(await render("json('</script><!--')")).toBe('"\\u003c/script\\u003e\\u003c!--"');
  });

  test('leaves out what is private', async () => {
    expect(await render('json(account("ada"))')).toBe('{"name":"ada"}');
  });

  test('writes every kind of number', async () => {
    expect(await render('json(Arrays.asList(bigCount(), 0.1f, Double.NaN, null))')).toBe(
      '[9007199254740993,0.1,null,null]',
    );
  });

  test('fails on a cycle, but not on a repeat', async () => {
    await expect(render('json(getTeam())')).rejects.toThrow('contains itself');
    expect(await render('a = #(1) json(#(a, a))')).toBe('[[1],[1]]');
  });
});
