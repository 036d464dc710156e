import { Abort } from '@samovar/runtime';
import { type Options, type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

let tea: TemplateRunner;
beforeAll(async () => {
  tea = await openTemplateRunner();
});

const render = (source: string, options?: Options) => tea.render(source, { escape: 'none', ...options });

// TeaServlet gets each of these wrong, so no conformance case records them.
test.each([
  ["numberFormat('$#') 5 ' ' 5L", '$5 $5'],
  ["numberFormat('0 pts') 5", '5 pts'],
  ["numberFormat('$0.00'); -2.0", '-$2.00'],
  ["numberFormat('0.0;-0.0'); -2.0", '-2.0'],
  ["numberFormat('0.0;0.0-'); -2.0", '2.0-'],
  ["numberFormat('#,##0;(#)') 1234567 ' ' (-1234567)", '1,234,567 (1,234,567)'],
  ["numberFormat('0.000000') 5e-7", '0.000001'],
  ["numberFormat('#E0') 5", '5E0'],
  [
    'cardinal(Long.MIN_VALUE)',
    'negative nine quintillion, two hundred and twenty-three quadrillion, three hundred and seventy-two trillion, ' +
      'thirty-six billion, eight hundred and fifty-four million, seven hundred and seventy-five thousand, ' +
      'eight hundred and eight',
  ],
  ["find('abc', '').length", '0'],
  [
    "replaceFirst('a-b', '-', null) ' ' replaceLast('a-b', '-', null) ' ' replace('a-b', '-', null)",
    'anullb anullb anullb',
  ],
  ["join(removeFromStringArray(#('a', 'b'), 0), ',')", 'b'],
  ["convertStringToDouble(null) ' ' convertStringToFloat(null) ' ' isDouble(null)", '0.0 0.0 false'],
  ['isValidDate(1, 0, 2024, 0, 0, 0, 0)', 'false'],
  ["dateFormat('yyyy-MM-dd') createDate('15000301')", '1500-03-01'],
  ["l = cloneList(Arrays.asList('a', 'd')) addAll(l, 1, Arrays.asList('b', 'c')) l", 'true[a, b, c, d]'],
  ["join(#('a', null), ',') ' ' join(Arrays.asList('a', null), ',')", 'a,null a,null'],
  ["join(mergeArrays(createStringArray(0), #('a')), ',')", 'a'],
  ["join(mergeArrays(#('a'), #(1, true)), ',')", 'a,1,true'],
  ["a = #(1, 3, 2) sortArray(a, true) join(a, ',')", '3,2,1'],
  ['l = createArrayList() sort(l, true) l', '[]'],
  ["l = getPlayers() sort(l, 'number', false) l", '[Zoë #1, Bo #4, Ada #10]'],
  ["s = 'tea' s.charAt(1) s.charAt(1).length", 'e1'],
  ["n = 2.0 n.toString() ' ' n.intValue() ' ' n.equals(2.0) ' ' n.isNaN()", '2.0 2 true false'],
  ["String.join('-', 'a', 'b')", 'a-b'],
  ["b = createStringBuilder() append(b, 'ab') getColours().toString() b.length()", '[red, white]2'],
])('%s', async (source, expected) => {
  expect(await render(source)).toBe(expected);
});

test('findLast of an array is a compile error', async () => {
  expect(tea.diagnose("findLast(#('a', 'b'), 'a')")).toHaveLength(1);
});

test.each([
  "s = capture() { redirect() } 'after'",
  "t = catchThrowables() { redirect() } 'after'",
  "s = capture() { later('', 0) redirect() } 'after'",
  "t = catchThrowables() { later('', 0) redirect() } 'after'",
])('a redirect ends the template: %s', async (source) => {
  await expect(render(source)).rejects.toBeInstanceOf(Abort);
});
