import fc from 'fast-check';
import { SCRIPT_RESPONSE } from '../escaping/script';
import { Budget, DEFAULT_LIMITS } from '../execution/budget';
import { HTML, XHTML, XML } from '../html/markup-language';
import { Formats } from '../values/formats';
import { Literal } from '../values/markup';
import { Output } from './output';

const PLACES = [
  ['path', HTML, '<a href="/'],
  ['path', HTML, '<a href="/tea/'],
  ['path', HTML, '<a href="/tea/no-'],
  ['path', HTML, '<img srcset="/tea/'],
  ['path', XHTML, '<a href="/tea/'],
  ['word', HTML, '<a href="/tea?'],
  ['percent', HTML, '<a href="/tea?q='],
  ['xml', XML, '<item>'],
  ['xmlAttribute', XML, '<item title="'],
  ['xmlAttribute', XHTML, "<p title='"],
  ['scriptString', HTML, `<p x-data="{ name: '`],
  ['scriptString', XHTML, `<p onclick="go('`],
  ['scriptString', SCRIPT_RESPONSE, 'go("'],
];

const unit = fc.constantFrom(...'aZ1-._~//é港😀', ...'\0\t\n\r %?#,&<"\'\\\x7f\x80\u2028\ufffe', '\ud800');
const texts = fc
  .tuple(fc.array(unit, { maxLength: 4 }), fc.constantFrom(0, 1, 20, 50), fc.array(unit, { maxLength: 2 }))
  .map(([start, letters, end]) => start.join('') + 'x'.repeat(letters) + end.join(''));

/** Gives the page with the context that it leaves, and the page once it has been written again as XML. */
function write(start, before, strict, print) {
  const budget = new Budget(DEFAULT_LIMITS);
  const pages = [start, XML].map((last) => {
    const out = new Output(budget, new Formats(null, budget), { strict, urlSchemes: [] });
    out.setLanguage({ start });
    out.literal(new Literal(before));
    print(out);
    out.settle('');
    const context = String(out.context);
    out.setLanguage({ start: last });
    return [out.take().toString(), context];
  });
  return pages.flat();
}

test.each(PLACES)('the shortcut %s writes what the language would, in %s after %s', (name, start, before) => {
  expect(start.after(before).shortcut).toBe(name);
  fc.assert(
    fc.property(texts, fc.boolean(), (text, strict) => {
      expect(write(start, before, strict, (out) => out.print(text))).toEqual(
        write(start, before, strict, (out) => out.escape(text, 'text', text, null)),
      );
    }),
    { seed: 16, numRuns: 400 },
  );
});
