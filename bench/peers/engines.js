// Each peer as `page -> (data -> HTML)`, compiled ahead and with escaping on.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { compileFunction } = require('node:vm');
const helpers = require('./helpers');
const { pages } = require('./markup');

function eta(page) {
  const { Eta } = require('eta');
  const engine = Object.assign(new Eta({ autoTrim: false }), { helpers });
  const template = engine.compile(
    pages({
      text: (path) => `<%= ${path} %>`,
      number: (path) => `<%~ ${path} %>`,
      format: (helper, path) => `<%~ this.helpers.${helper}(${path}) %>`,
      each: (name, path, body) => `<% for (const ${name} of ${path}) { %>${body}<% } %>`,
      ifPositive: (path, then, otherwise) =>
        `<% if (${path} > 0) { %>${then}<% } else { %>${otherwise}<% } %>`,
    })[page],
  );
  return (data) => engine.render(template, data);
}

function pug(page) {
  const filename = join(__dirname, `${page}.pug`);
  const template = require('pug').compile(readFileSync(filename, 'utf8'), {
    filename,
    compileDebug: false,
    self: true,
  });
  return (it) => template({ it, helpers });
}

function marko(page) {
  const at = (path) => path.replace(/^it\./, 'input.');
  const markup = pages({
    text: (path) => `\${${at(path)}}`,
    number: (path) => `$!{${path}}`,
    format: (helper, path) => `$!{helpers.${helper}(${path})}`,
    each: (name, path, body) => `<for|${name}| of=${at(path)}>${body}</for>`,
    ifPositive: (path, then, otherwise) => `<if(${path} > 0)>${then}</if><else>${otherwise}</else>`,
  })[page];
  // An attribute with a value in it is a JavaScript template literal.
  const source = markup.replace(
    /="([^"]*\$!?\{[^"]*)"/g,
    (_, value) => `=\`${value.replaceAll('$!', '$')}\``,
  );
  const options = { output: 'html', modules: 'cjs', optimize: true, translator: require('marko/translator') };
  const { code } = require('@marko/compiler').compileSync(source, join(__dirname, `${page}.marko`), options);
  const compiled = {};
  compileFunction(code, ['exports', 'require', 'helpers'])(compiled, require, helpers);
  return (data) => compiled.default.renderToString(data);
}

function handlebars(page) {
  const engine = require('handlebars').create();
  for (const [name, helper] of Object.entries(helpers)) engine.registerHelper(name, (value) => helper(value));
  // A path starts at the context, which is the page's data or the loop's element.
  const at = (path) => path.replace(/^\w+/, 'this');
  const template = engine.compile(
    pages({
      text: (path) => `{{${at(path)}}}`,
      number: (path) => `{{{${at(path)}}}}`,
      format: (helper, path) => `{{{${helper} ${at(path)}}}}`,
      each: (_name, path, body) => `{{#each ${at(path)}}}${body}{{/each}}`,
      ifPositive: (path, then, otherwise) => `{{#if ${at(path)}}}${then}{{else}}${otherwise}{{/if}}`,
    })[page],
    {
      knownHelpers: Object.fromEntries(Object.keys(helpers).map((name) => [name, true])),
      knownHelpersOnly: true,
      data: false,
      ignoreStandalone: true,
    },
  );
  return (data) => template(data);
}

function liquid(page) {
  const { Liquid } = require('liquidjs');
  const engine = new Liquid({ outputEscape: 'escape' });
  for (const [name, helper] of Object.entries(helpers)) engine.registerFilter(name, helper);
  const template = engine.parse(
    pages({
      text: (path) => `{{ ${path} }}`,
      number: (path) => `{{ ${path} | raw }}`,
      format: (helper, path) => `{{ ${path} | ${helper} | raw }}`,
      each: (name, path, body) => `{% for ${name} in ${path} %}${body}{% endfor %}`,
      ifPositive: (path, then, otherwise) => `{% if ${path} > 0 %}${then}{% else %}${otherwise}{% endif %}`,
    })[page],
  );
  return (it) => engine.renderSync(template, { it });
}

const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
const SPECIAL = /[&<>"']/;
const EVERY_SPECIAL = /[&<>"']/g;
const escapeHtml = (text) =>
  SPECIAL.test(text) ? text.replace(EVERY_SPECIAL, (char) => ENTITIES[char]) : text;

function each(items, show) {
  let html = '';
  for (const item of items) html += show(item);
  return html;
}

/** No engine: the template literals that one would write by hand. */
function plainJavaScript(page) {
  const literal = pages({
    text: (path) => `\${escapeHtml(${path})}`,
    number: (path) => `\${${path}}`,
    format: (helper, path) => `\${helpers.${helper}(${path})}`,
    each: (name, path, body) => `\${each(${path}, (${name}) => \`${body}\`)}`,
    ifPositive: (path, then, otherwise) => `\${${path} > 0 ? \`${then}\` : \`${otherwise}\`}`,
  })[page];
  return compileFunction(`return (it) => \`${literal}\`;`, ['escapeHtml', 'each', 'helpers'])(
    escapeHtml,
    each,
    helpers,
  );
}

const ENGINES = { Eta: eta, Pug: pug, Marko: marko, Handlebars: handlebars, LiquidJS: liquid };

module.exports = { ENGINES, plainJavaScript };
