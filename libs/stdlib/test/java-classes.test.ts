import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

const TIME = "DateTime.parse('2024-01-31T14:05:09.120Z')";
const PARIS = `${TIME}.withZone(DateTimeZone.forID('Europe/Paris'))`;
const DATE = 'createDate(962807405012L)';
const NEW_YORK = "TimeZone.getTimeZone('America/New_York')";

let runner: TemplateRunner;
beforeAll(async () => {
  runner = await openTemplateRunner();
}, 60_000);

const page = (body: string) => `<% import org.joda.time template page(String s) ${body}`;
const render = (body: string) => runner.render(page(body), { escape: 'none' });

// Each value is what the same expression gives on JDK 17 with Joda-Time 2.10, in UTC and en_US.
test.each([
  ["'a,b,c'.indexOf(44, 2)", '3'],
  ["'a😀b'.indexOf(128512)", '1'],
  ["'a,b'.indexOf(-1)", '-1'],
  ["'a/b/c'.lastIndexOf(47, 2)", '1'],
  ["'a😀b'.codePointAt(1)", '128512'],
  ["'a😀b'.codePointBefore(3)", '128512'],
  ["'a😀b'.codePointCount(0, 4)", '3'],
  ["'Hello'.regionMatches(true, 1, 'xELL', 1, 3)", 'true'],
  ["'Hello'.regionMatches(1, 'ell', 0, 4)", 'false'],
  ["'title'.toUpperCase(Locale.forLanguageTag('tr'))", 'TİTLE'],
  ["'άλφα'.toUpperCase(Locale.forLanguageTag('el'))", 'ΆΛΦΑ'],
  ["'TITLE'.toLowerCase(Locale.ROOT)", 'title'],
  ["' a '.stripLeading()", 'a '],
  ["'%s-%03d'.formatted('a', 7)", 'a-007'],
  ["String.valueOf('abc'.toCharArray())", 'abc'],
  ["String.valueOf('abcd'.toCharArray(), 1, 2)", 'bc'],
  ["'ab'.contentEquals(createStringBuilder().append('ab'))", 'true'],
  [
    "String.format(Locale.GERMANY, '%,.2f %,d %e', 1234567.891, 1234567, 1234.5)",
    '1.234.567,89 1.234.567 1,234500e+03',
  ],
  ["String.format(Locale.FRANCE, '%,.1f', 1234.5)", '1\u202f234,5'],
  [
    "String.format('%g %g %.3g %g', 1234.5678, 0.00001234, 99999.0, 0.0)",
    '1234.57 1.23400e-05 1.00e+05 0.00000',
  ],
  [
    "String.format('%a %a %a %A %.1a %.1a %.0a %.3a %012a', 1.5, 0.0, -0.1, 255.0, 1.03125, 1.99, 1.5, 3.0, -3.0)",
    '0x1.8p0 0x0.0p0 -0x1.999999999999ap-4 0X1.FEP7 0x1.0p0 0x1.0p1 0x1.8p0 0x1.800p1 -0x00001.8p1',
  ],
  [
    "String.format('%+a %a %<.2a %.15a', 1e300, 4.9e-324, 1.5)",
    '+0x1.7e43c8800759cp996 0x0.0000000000001p-1022 0x1.00p-1074 0x1.800000000000000p0',
  ],
  ["String.format('%c%C %h %#.0f', 97, 98, 'hi', 2.0)", 'aB d01 2.'],
  [
    `String.format('%tF %<tT.%<tL %<tj %<te %<tk %<tl %<tI %<tp %<Tp %<tC %<ty %<tN', ${DATE})`,
    '2000-07-05 14:30:05.012 187 5 14 2 02 pm PM 20 00 012000000',
  ],
  [
    `String.format('%tc|%<tD|%<tr|%<tR|%<tz|%<ts|%<tQ|%<10tb|%<TA', ${DATE})`,
    'Wed Jul 05 14:30:05 UTC 2000|07/05/00|02:30:05 PM|14:30|+0000|962807405|962807405012|       Jul|WEDNESDAY',
  ],
  ["String.format(Locale.FRANCE, '%tA %<tB', 0L)", 'jeudi janvier'],
  [
    "createStringBuilder().append('hello', 1, 3).append('xyz'.toCharArray()).append('abc'.toCharArray(), 1, 2).insert(1, 2.5).appendCodePoint(233)",
    'e2.5lxyzbcé',
  ],
  [
    "createStringBuilder().append('hello').delete(3, 99).replace(0, 1, 'JJ').deleteCharAt(1).insert(0, 'abc', 1, 2)",
    'bJel',
  ],
  ["createStringBuilder().append('a,b,c').lastIndexOf(',')", '3'],
  [`${DATE}.toGMTString()`, '5 Jul 2000 14:30:05 GMT'],
  [`${DATE}.getTimezoneOffset()`, '0'],
  [`${TIME}`, '2024-01-31T14:05:09.120Z'],
  [`${PARIS}`, '2024-01-31T15:05:09.120+01:00'],
  [`${TIME}.getYear()`, '2024'],
  [`${TIME}.getMonthOfYear()`, '1'],
  [`${TIME}.getDayOfWeek()`, '3'],
  [`${TIME}.getMinuteOfDay()`, '845'],
  [`${TIME}.plusMonths(1)`, '2024-02-29T14:05:09.120Z'],
  [`${TIME}.minusYears(1).minusWeeks(5).getWeekyear()`, '2022'],
  [`${TIME}.plusHours(10).minus(120L)`, '2024-02-01T00:05:09.000Z'],
  [`${PARIS}.plusDays(60)`, '2024-03-31T15:05:09.120+02:00'],
  [`${PARIS}.plusMonths(2).minusDays(1).withHourOfDay(2).plusDays(1)`, '2024-03-31T03:05:09.120+02:00'],
  [`${PARIS}.withDate(2024, 10, 26).withTime(2, 30, 0, 0).plusDays(1)`, '2024-10-27T02:30:00.000+02:00'],
  [`${PARIS}.withTimeAtStartOfDay()`, '2024-01-31T00:00:00.000+01:00'],
  [`${TIME}.withDayOfWeek(1)`, '2024-01-29T14:05:09.120Z'],
  [`${TIME}.withMonthOfYear(4)`, '2024-04-30T14:05:09.120Z'],
  [`${TIME}.withWeekOfWeekyear(52)`, '2024-12-25T14:05:09.120Z'],
  [`${TIME}.withDayOfYear(366)`, '2024-12-31T14:05:09.120Z'],
  [`${TIME}.withZoneRetainFields(DateTimeZone.forOffsetHours(-5))`, '2024-01-31T14:05:09.120-05:00'],
  [`${TIME}.plusDays(1).dayOfMonth().withMaximumValue()`, '2024-02-29T14:05:09.120Z'],
  [`${TIME}.monthOfYear().getAsText(Locale.FRANCE)`, 'janvier'],
  [`${TIME}.dayOfWeek().getAsShortText()`, 'Wed'],
  [`${PARIS}.toString('d MMM yyyy HH:mm z')`, '31 Jan 2024 15:05 CET'],
  [`${PARIS}.getZone()`, 'Europe/Paris'],
  [`${TIME}.isBefore(${TIME}.plusMillis(1))`, 'true'],
  [`${TIME}.isAfter(0L)`, 'true'],
  [`${TIME}.toDate().toString()`, 'Wed Jan 31 14:05:09 UTC 2024'],
  ["DateTime.parse('2024-02')", '2024-02-01T00:00:00.000Z'],
  ["DateTime.parse('2024-02-03T04:05+05:30')", '2024-02-03T04:05:00.000+05:30'],
  ['Locale.CANADA_FRENCH.toLanguageTag()', 'fr-CA'],
  ["Locale.forLanguageTag('pt-BR')", 'pt_BR'],
  ['Locale.GERMANY.getDisplayCountry(Locale.FRANCE)', 'Allemagne'],
  ['Locale.JAPAN.getDisplayLanguage()', 'Japanese'],
  ['Locale.US.getDisplayName(Locale.GERMANY)', 'Englisch (Vereinigte Staaten)'],
  [`${NEW_YORK}.getDisplayName(true, TimeZone.SHORT)`, 'EDT'],
  [`${NEW_YORK}.getDisplayName(false, TimeZone.LONG)`, 'Eastern Standard Time'],
  [`${NEW_YORK}.getDSTSavings()`, '3600000'],
  [`${NEW_YORK}.inDaylightTime(${DATE})`, 'true'],
  [`TimeZone.getTimeZone('Australia/Sydney').inDaylightTime(${DATE})`, 'false'],
  ["TimeZone.getTimeZone('Asia/Tokyo').useDaylightTime()", 'false'],
  ["java.net.URLEncoder.encode('é ~*_😀/', 'UTF-8')", '%C3%A9+%7E*_%F0%9F%98%80%2F'],
  ["java.net.URLEncoder.encode('é€', 'ISO-8859-1')", '%E9%3F'],
  ["java.net.URLDecoder.decode('%C3%A9+%2B%ffx%41', 'UTF-8')", 'é +�xA'],
  ["java.net.URLDecoder.decode('%E9', 'ISO-8859-1')", 'é'],
  ['Collections.binarySearch(Arrays.asList(1, 3, 5), 4)', '-3'],
  ["Collections.max(Arrays.asList('a', 'B'), String.CASE_INSENSITIVE_ORDER)", 'B'],
  ['Collections.min(Arrays.asList(1, 3), Collections.reverseOrder())', '3'],
  ['Collections.lastIndexOfSubList(Arrays.asList(1, 2, 1, 2), Arrays.asList(1, 2))', '2'],
  ['Collections.disjoint(Arrays.asList(1), Collections.singleton(1))', 'false'],
  ["Collections.singletonMap('a', 1)", '{a=1}'],
  ['Math.floorMod(-7L, 3)', '2'],
  ['Arrays.toString(#(1.0, 2.5))', '[1.0, 2.5]'],
  ['Arrays.equals(#(1.0), #(1.0))', 'true'],
])('%s is as in Java', async (source, expected) => expect(await render(source)).toBe(expected));

const LIST = "l = cloneList(Arrays.asList('b', 'a', 'C'));";
const SORTED = "m = createSortedMap() put(m, 1, 'a') put(m, 3, 'c') put(m, 5, 'e');";
const PROPERTIES = "p = createPropertyMap(##('db.port': '5', 'db.ratio': '0.5', 'on': 'TRUE'));";

test.each([
  [`${LIST} i = l.iterator() x = i.next() i.remove() i.next() i.hasNext() l`, 'atrue[a, C]'],
  [`${LIST} i = l.listIterator(3) x = i.previous() i.set('c') i.add('x') i.nextIndex() l`, '3[b, a, x, c]'],
  [`${SORTED} i = m.keySet().iterator() x = i.next() i.remove() i.next() m`, '3{3=c, 5=e}'],
  [`${LIST} i = l.iterator() as Iterator<String> i.next().toUpperCase()`, 'B'],
  [`${LIST} Collections.sort(l, Collections.reverseOrder(String.CASE_INSENSITIVE_ORDER)) l`, '[C, b, a]'],
  [`${LIST} Collections.rotate(l, 4) l Collections.rotate(l, -1) l`, '[C, b, a][b, a, C]'],
  [`${LIST} Collections.shuffle(l) l.sort(null) l`, '[C, a, b]'],
  [
    `${LIST} Collections.addAll(l, 'a', 'd') Collections.replaceAll(l, 'a', '-') l`,
    'truetrue[b, -, C, -, d]',
  ],
  [`${LIST} v = Collections.unmodifiableList(l) l.addFirst('z') l.removeLast() v`, 'C[z, b, a]'],
  [
    `${SORTED} v = Collections.unmodifiableMap(m) put(m, 2, 'b') v[2] v.length foreach (k in v) { k }`,
    'b41235',
  ],
  [
    `${SORTED} m.floorKey(4) m.higherKey(3) m.lowerKey(1) m.headMap(5).ceilingKey(4) m.lastEntry()`,
    '35nullnull5=e',
  ],
  [`${SORTED} foreach (e in entrySet(m)) { x = e as Map.Entry x.setValue('-') } m`, 'ace{1=-, 3=-, 5=-}'],
  [`${SORTED} m.replace(2, 'x') m.replace(1, 'a', 'x') m.remove(3, 'no') m`, 'nulltruefalse{1=x, 3=c, 5=e}'],
  [`${SORTED} t = m as TreeMap<Integer, String> t[3].toUpperCase()`, 'C'],
  ["k = getKeys(##('b': 1, 'C': 2, 'a': 3)) sort(k, false, true) join(k, '')", 'abC'],
  [`${LIST} sort(l, true, true) l`, '[C, b, a]'],
  [
    `${PROPERTIES} p.subMap('db').getInt('port') p.getInt('none') p.getInt('on', 7) p.getNumber('db.ratio')`,
    '5070.5',
  ],
  [
    `${PROPERTIES} p.getBoolean('on') p.getString('none', '-') p.getInteger('none') p.subMapKeySet()`,
    'true-null[db]',
  ],
  [
    `d = ${DATE} c = d.clone() c.setDate(32) c.setHours(0) c.toString() d.date`,
    'Tue Aug 01 00:30:05 UTC 20005',
  ],
  [`d = ${TIME} as Date d.year`, '124'],
  ["b = createStringBuilder().append('abc') b.setLength(2) b.setCharAt(0, 'x') b b.charAt(1)", 'xbb'],
  ["c = 'cab'.toCharArray() Arrays.sort(c) String.valueOf(c)", 'abc'],
  [`Boolean.TRUE.compareTo(Boolean.FALSE) ${TIME}.compareTo(${PARIS})`, '10'],
  ["numberFormat('0.0') print(1) print(null) print(#(1))", '1.0null[1]'],
])('%s', async (source, expected) => expect(await render(source)).toBe(expected));

test('a short[] is sorted in place', async () => {
  const others = { sorted: '<% template sorted(short[] a) Arrays.sort(a) Arrays.copyOf(a, 3)' };
  expect(await runner.render('call sorted(#(2, 1))', { others })).toBe('[1, 2, 0]');
});

test('print keeps a literal as markup, and escapes data', async () => {
  expect(await runner.render("print('<b>' & s & '</b>')", { s: '<i>' })).toBe('<b>&lt;i&gt;</b>');
});

test.each([
  ["Integer.parseInt('x')", ['IllegalArgumentException', 'NumberFormatException']],
  [`${TIME}.withDayOfMonth(32)`, ['IllegalArgumentException']],
  ["java.net.URLDecoder.decode('%4')", ['IllegalArgumentException']],
  ['s.length', ['NullPointerException']],
  ["'a'.charAt(1)", ['IndexOutOfBoundsException']],
  ['n = 0; 1 / n', ['ArithmeticException']],
  ["toInt('1')", ['ClassCastException']],
  ['Collections.emptyIterator().next()', ['NoSuchElementException']],
  [`${LIST} l.iterator().remove()`, ['IllegalStateException']],
  [`${LIST} i = l.iterator() l.clear() i.next()`, ['ConcurrentModificationException']],
  [`${LIST} Collections.unmodifiableList(l).clear()`, ['UnsupportedOperationException']],
  [`${TIME}.setTime(0L)`, ['UnsupportedOperationException']],
  ["createDate('x')", ['java.text.ParseException']],
  ["throwTemplateException('x')", []],
])('%s fails as %j', async (source, expected) => {
  const classes = (
    'IllegalArgumentException NumberFormatException NullPointerException IndexOutOfBoundsException ' +
    'ArithmeticException ClassCastException NoSuchElementException IllegalStateException ' +
    'ConcurrentModificationException UnsupportedOperationException java.text.ParseException'
  ).split(' ');
  const tests = classes.map((name) => `if (e isa ${name}) { '${name} ' }`).join(' ');
  const printed = await render(`foreach (e in catchThrowables() { ${source} }) { 'caught ' ${tests} }`);
  expect(printed.trim().split(' ')).toEqual(['caught', ...expected]);
});

test('a release that tests for a newer class says so, since an older edge would answer false', () => {
  const { templates } = runner.compile('e = catchThrowables() { }[0] if (e isa NumberFormatException) { 1 }');
  expect(templates.get('page')!.requires).toContain('type java.lang.NumberFormatException');
});

test.each([
  'createStringBuilder().setLength(2000000000)',
  "b = createStringBuilder().append('x'.repeat(900)) foreach (i in 1..9) { x = b.replace(0, 0, b) }",
  "x = 'x'.repeat(900).toCharArray()",
  "x = java.net.URLEncoder.encode('é'.repeat(900))",
  "x = '%2000tY'.formatted(0L)",
  'i = createArrayList().listIterator() foreach (n in 1..900) { i.add(n) }',
])('%s is held to the limit on size', async (source) => {
  expect(await runner.fault(source, { limits: { valueBytes: 1000 } })).toMatchObject({ limit: 'size' });
});
