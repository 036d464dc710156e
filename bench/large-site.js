// A large, varied site for the benchmarks: layouts, shared parts and pages of about 2 kB each.
// As a command: node bench/large-site.js FOLDER [COUNT]
const { cpSync, mkdirSync, readFileSync, writeFileSync } = require('node:fs');
const path = require('node:path');

const TEMPLATE_BYTES = 1900;
const TEMPLATES_IN_A_FOLDER = 50;
const WORDS =
  `amber bitter blend brew cup dark estate first flush garden green harvest kettle leaf malt morning
  oolong pot roast silver smoke spring steep tin valley water white`.split(/\s+/);

/** The same numbers for the same seed, on any machine. */
function createRandom(seed) {
  let state = seed;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = (choices) => choices[below(choices.length)];
  const words = (count) => Array.from({ length: count }, () => pick(WORDS)).join(' ');
  return { below, pick, words };
}

/** Pieces of a template that has `String topic` and `int size`. `id` keeps their variables apart. */
const FRAGMENTS = [
  ({ words, below }) => `<p class="${words(1)}">${words(12 + below(20))}, <em><% topic %></em>.</p>`,
  ({ words }, id) =>
    `<table><% foreach (p${id} in getProducts()) { if (p${id}.id <= size) { %><tr><td><% p${id}.name %></td>` +
    `<td title="${words(2)} <% p${id}.blurb %>"><% p${id}.rating * 2 %></td></tr><% } } %></table>`,
  ({ words, below }) =>
    `<% if (size > ${below(9)} and topic != '${words(1)}') { %><strong>${words(4)}</strong>` +
    `<% } else if (size == 0) { '${words(3)}' } else { %><span>${words(5)} <% size % ${2 + below(7)} %></span><% } %>`,
  ({ words, below }, id) =>
    `<ol><% foreach (i${id} in 1..${2 + below(4)}) { %><li><a href="/${words(1)}?q=<% topic %>&amp;n=<% i${id} %>">` +
    `${words(3)}</a></li><% } %></ol>`,
  ({ words, below }, id) =>
    `<% m${id} = ##('a': ${below(99)}, 'b': ${below(99)}) %><dl><% foreach (k${id} in m${id}) { %>` +
    `<dt><% k${id} %> ${words(2)}</dt><dd><% m${id}[k${id}] + size %></dd><% } %></dl>`,
  ({ words }, id) => `<% s${id} = '<b>' & toUpperCase(topic) & '</b> ${words(3)}' %><h3><% s${id} %></h3>`,
  ({ words, below }, id) =>
    `<% t${id} = 0.0; foreach (x${id} in #(${below(50)}, ${below(50)}, size)) { t${id} = t${id} + x${id} / 4.0 } %>` +
    `<p data-total="<% t${id} %>">${words(6)} <% topic.length > ${below(9)} ? '${words(1)}' : topic %></p>`,
];

function body(random, callees) {
  const pieces = callees.map((callee) => `<% call ${callee}(topic, size + ${random.below(3)}) %>`);
  while (pieces.join('').length < TEMPLATE_BYTES - 150) {
    pieces.splice(random.below(pieces.length + 1), 0, random.pick(FRAGMENTS)(random, pieces.length));
  }
  return pieces.join('\n');
}

const layout = (name, content) => `<% template ${name}(String topic, int size) { ... } %><!DOCTYPE html>
<html lang="en"><head><title><% topic %></title></head>
<body><main><% ... %></main><aside>${content}</aside></body></html>
`;

const part = (name, content) =>
  `<% template ${name}(String topic, int size) %><section>\n${content}\n</section>\n`;

const page = (name, content, frame, topic) => `<% template ${name}(String q, Integer n)
topic = q ?: '${topic}'; size = n == null ? 3 : n + 0
call ${frame}(topic, size) { %>
<!-- revision 0 -->
${content}
<% }
`;

/**
 * Writes a site of `count` templates: 1% layouts, 19% parts that call one another, and pages.
 * Gives the dotted names of each kind.
 */
function generateSite(folder, count = 5000, seed = 1) {
  const random = createRandom(seed);
  const names = (kind, share) =>
    Array.from({ length: share }, (_, n) => `${kind}s.g${Math.floor(n / TEMPLATES_IN_A_FOLDER)}.${kind}${n}`);
  const layouts = names('layout', Math.ceil(count * 0.01));
  const parts = names('part', Math.ceil(count * 0.19));
  const pages = names('page', count - layouts.length - parts.length);
  const some = (from, most) =>
    Array.from({ length: from.length && 1 + random.below(most) }, () => random.pick(from));
  const write = (name, template, callees, ...rest) => {
    const file = fileOf(folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, template(name.split('.').pop(), body(random, callees), ...rest));
  };

  // Only the later half of the parts call others, which keeps a page to a few dozen calls at most.
  const leaves = parts.slice(0, Math.ceil(parts.length / 2));
  for (const name of layouts) write(name, layout, some(leaves, 2));
  for (const [index, name] of parts.entries())
    write(name, part, index < leaves.length ? [] : some(leaves, 2));
  for (const name of pages) write(name, page, some(parts, 3), random.pick(layouts), random.words(2));
  cpSync(path.join(__dirname, 'site/WEB-INF'), path.join(folder, 'WEB-INF'), { recursive: true });
  return { layouts, parts, pages };
}

function fileOf(folder, name) {
  return path.join(folder, `${name.replaceAll('.', '/')}.tea`);
}

function urlOf(name) {
  return `/${name.replaceAll('.', '/')}`;
}

/** Makes a page print `<!-- revision N -->`. */
function editPage(folder, name, revision) {
  const file = fileOf(folder, name);
  writeFileSync(file, readFileSync(file, 'utf8').replace(/revision \d+/, `revision ${revision}`));
}

module.exports = { editPage, fileOf, generateSite, urlOf };

if (require.main === module) {
  const [folder, count = 5000] = process.argv.slice(2);
  if (folder) generateSite(folder, Number(count));
  else console.error('usage: node bench/large-site.js FOLDER [COUNT]');
  process.exitCode = folder ? 0 : 2;
}
