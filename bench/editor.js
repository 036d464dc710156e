// The language server on a site of 5,000 templates, timed through the protocol from the keystroke to the answer.
const { createJiti } = require('jiti');
const path = require('node:path');
const { fileOf, generateSite } = require('./large-site');
const { printTable } = require('./report');
const { benchmark, folderWith } = require('./support');

const { Editor } = createJiti(__filename)('../libs/testing/editor.ts');

const TEMPLATES = 5000;
const WARM_UP = 5;
const SAMPLES = 40;

async function timed(run) {
  const start = performance.now();
  await run();
  return performance.now() - start;
}

function ensure(isRight, what) {
  if (!isRight) throw new Error(`The server did not give ${what}.`);
}

benchmark(async () => {
  const folder = folderWith();
  const { layouts, parts, pages } = generateSite(folder, TEMPLATES);
  const editor = await Editor.start(folder);
  const pathOf = (name) => path.relative(folder, fileOf(folder, name));
  const cold = await timed(() => editor.check(pathOf(pages[0])));

  const rows = [];
  /** `act` gets a file, its saved text and the number of the sample. */
  async function measure(title, target, names, act) {
    const times = [];
    for (let n = 0; n < WARM_UP + SAMPLES; n++) {
      const file = pathOf(names[n % 5]);
      const text = editor.textOf(file);
      await editor.check(file, text);
      times.push(await timed(() => act(file, text, n)));
      await editor.check(file, text);
    }
    const sorted = times.slice(WARM_UP).sort((a, b) => a - b);
    const at = (share) => sorted[Math.ceil(share * sorted.length) - 1].toFixed(0);
    rows.push([title, at(0.5), at(0.95), target]);
  }
  const completing = (code, label) => async (file, text) => {
    const { items } = await editor.ask(
      'completion',
      file,
      text.replace('<!-- revision 0 -->', `<% ${code}¦ %>`),
    );
    ensure(
      items.some((item) => item.label.startsWith(label)),
      label,
    );
  };
  const checking = (edit, errors) => async (file, text, n) =>
    ensure((await editor.check(file, edit(text, n))).length === errors, `${errors} errors in ${file}`);
  const reworded = (text, n) => text.replace(/<(section|main)>/, `$&${n}`);

  await measure('Completion of members', 50, pages, completing('if (getProducts()[0].', 'name'));
  await measure('Completion of values', 50, pages, completing('x = ', 'topic'));
  await measure('Completion of templates', 50, pages, completing('call parts.', 'parts.'));
  await measure(
    'Diagnostics of a page with a mistake',
    150,
    pages,
    checking((text) => `${text} topci`, 1),
  );
  await measure('Diagnostics of a layout and its pages', 150, layouts, checking(reworded, 0));
  await measure('Diagnostics of a part and all that reach it', 150, parts, checking(reworded, 0));
  const widened = (text) => text.replace('int size', 'int size, int more = 0');
  await measure("Diagnostics after a change to a layout's parameters", 150, layouts, checking(widened, 0));

  printTable(`The language server on ${TEMPLATES} templates, in ms`, [
    ['Request', 'Median', '95th percentile', 'Target'],
    ...rows,
  ]);
  console.log(`\nThe first diagnostics, with no cache, took ${(cold / 1000).toFixed(1)} s.`);
});
