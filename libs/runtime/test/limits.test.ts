import { type Options, type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

let tea: TemplateRunner;
beforeAll(async () => {
  tea = await openTemplateRunner();
});

const render = (source: string, options?: Options) => tea.render(source, { escape: 'none', ...options });

const breach = (limit: string) => ({ name: 'LimitBreach', limit });

describe('a result that would be too large is refused', () => {
  const limits = { valueBytes: 100_000, cpuMillis: 30_000 };
  const SETUP = "s = 'a'.repeat(60000) l = cloneList(Collections.nCopies(10000, s)) a = toArray(l)";

  test.each([
    "'ab'.repeat(Integer.MAX_VALUE)",
    's.concat(s)',
    "replace(s, 'a', s)",
    "replace(s, ##('a': s))",
    "s.replace('', s)",
    "replaceFirst(s, 'a', s)",
    "replaceAllRegex(s, '.', s)",
    "s.replaceAll('.+', '$0$0')",
    "join(l, '')",
    'join(a, s)',
    "String.join(s, 'a', 'b', 'c')",
    'l.toString()',
    'json(l)',
    "json('<'.repeat(60000))",
    "String.format('%999999999s', 'a')",
    "String.format('%.999999999f', 1.0)",
    "String.format('%s%<s', s)",
    'createStringBuilder().append(s).append(s)',
    "toUpperCase('ß'.repeat(60000))",
    'encodeBase64(s & substring(s, 30000))',
    'Collections.nCopies(Integer.MAX_VALUE, 1)',
    'createIntArray(Integer.MAX_VALUE)',
    'createDoubleArray(Integer.MAX_VALUE)',
    'createStringArray(Integer.MAX_VALUE)',
    'Arrays.copyOf(a, Integer.MAX_VALUE)',
    'mergeArrays(a, a)',
    'mergeLists(l, l)',
    'addAll(l, l)',
    "split(s, '')",
    'splitString(s, 1)',
    "tokenize('a '.repeat(30000), ' ')",
    "split(s, 'a', #('<b'))",
    "find(s, 'a')",
    "getBytes(s, 'UTF-8')",
  ])('%s', async (call) => {
    await expect(render(`${SETUP} result = ${call}`, { limits })).rejects.toMatchObject(breach('size'));
  });

  test('but not the values that they start from', async () => {
    expect(await render(`${SETUP} a.length`, { limits })).toBe('10000');
  });
});

describe('one call that would take hours is stopped', () => {
  const SETUP =
    "s = 'a'.repeat(4000000) half = 'a'.repeat(1000000) tricky = half & 'b' & half " +
    'l = Collections.nCopies(500000, 1) other = Collections.nCopies(500000, 2) ' +
    'deep = Arrays.asList(1) twin = Arrays.asList(1) foreach (i in 1..60) { deep = Arrays.asList(deep, deep) twin = Arrays.asList(twin, twin) }';

  test.each([
    'findFirst(s, tricky)',
    'findLast(s, tricky)',
    "replace(s, ##(tricky: 'x'))",
    "(half & '!').matches('(a+)+\\\\1')",
    'removeAll(cloneList(l), other)',
    'deep.equals(twin)',
    'deep.hashCode()',
    'sortAscending(cloneList(Collections.nCopies(500000, s)))',
  ])('%s', async (call) => {
    await expect(render(`${SETUP} ${call}`, { limits: { cpuMillis: 200 } })).rejects.toMatchObject(
      breach('cpu'),
    );
  });
});

test.each([
  's = capture() { BODY }',
  't = catchThrowables() { BODY }',
  "s = capture() { later('', 0) BODY }",
])('a breach is not swallowed: %s', async (wrapper) => {
  const source = `${wrapper.replace('BODY', 'a = createIntArray(Integer.MAX_VALUE)')} 'after'`;
  await expect(render(source)).rejects.toMatchObject(breach('size'));
});

test('a list that contains itself is a breach, not a crash', async () => {
  const source = 'l = createArrayList() ok = add(l, l) t = catchThrowables() { l.hashCode() }';
  await expect(render(source)).rejects.toMatchObject(breach('depth'));
});

test('min and max take more elements than a call can', async () => {
  expect(await render('a = createIntArray(500000) setIntInArray(a, 7, 9) min(a) max(a)')).toBe('07');
});

test('long texts that defeat simple patterns are read in one pass', async () => {
  const source =
    "isDouble('1'.repeat(500000) & 'x') getCharCount('<'.repeat(500000)) trimTrailing(' '.repeat(500000) & 'x').length";
  expect(await render(source, { limits: { cpuMillis: 10_000 } })).toBe('false500000500001');
});

test('data that only a response of plain text keeps counts towards the output', async () => {
  const source = "raw('<') foreach (i in 1..20) { s }";
  const options = { s: 'x'.repeat(100), contentType: 'text/plain', limits: { outputBytes: 1_000 } };
  await expect(tea.render(source, options)).rejects.toMatchObject(breach('output'));
});

test('comparing long texts is paid for', async () => {
  const source = "a = 'a'.repeat(8000000) b = a & 'b' foreach (i in 1..100) { n = a <=> b }";
  await expect(render(source, { limits: { cpuMillis: 50 } })).rejects.toMatchObject(breach('cpu'));
});

test('large values that each fit cannot together fill the heap', async () => {
  const source = 'l = createArrayList() foreach (i in 1..100) { ok = add(l, createIntArray(2000000)) }';
  await expect(render(source, { limits: { cpuMillis: 30_000 } })).rejects.toMatchObject({
    ...breach('size'),
    message: expect.stringContaining('together'),
  });
});

test('a message that quotes data is cut short', async () => {
  const { stack } = await tea.fault("Position.valueOf('x'.repeat(100000))");
  expect(stack!.length).toBeLessThan(3_000);
});
