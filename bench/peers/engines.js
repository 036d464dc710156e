// Each peer as `name -> (page -> (products -> HTML))`, compiled ahead and with escaping on.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { compileFunction } = require('node:vm');
const { pages } = require('./markup');

function eta(page) {
  const { Eta } = require('eta');
  const engine = new Eta({ autoTrim: false });
  const template = engine.compile(
    pages({
      text: (field) => `<%= p.${field} %>`,
      number: (field) => `<%~ p.${field} %>`,
      rating: '<%~ p.rating.toFixed(1) %>',
      parity: `class="<%~ p.id % 2 === 0 ? 'even' : 'odd' %>"`,
      each: (body) => `<% for (const p of it.products) { %>${body}<% } %>`,
      inStock: (then, otherwise) => `<% if (p.stock > 0) { %>${then}<% } else { %>${otherwise}<% } %>`,
    })[page],
  );
  return (products) => engine.render(template, { products });
}

function pug(page) {
  const filename = join(__dirname, `${page}.pug`);
  const template = require('pug').compile(readFileSync(filename, 'utf8'), {
    filename,
    compileDebug: false,
    self: true,
  });
  return (products) => template({ products });
}

function marko(page) {
  const source = pages({
    text: (field) => `\${p.${field}}`,
    attribute: (field) => `\${p.${field}}`,
    number: (field) => `$!{p.${field}}`,
    rating: '$!{p.rating.toFixed(1)}',
    parity: `class=(p.id % 2 === 0 ? 'even' : 'odd')`,
    each: (body) => `<for|p| of=input.products>${body}</for>`,
    inStock: (then, otherwise) => `<if(p.stock > 0)>${then}</if><else>${otherwise}</else>`,
  })[page].replace(/="([^"]*\$\{[^"]*)"/g, '=`$1`');
  const options = { output: 'html', modules: 'cjs', optimize: true, translator: require('marko/translator') };
  const { code } = require('@marko/compiler').compileSync(source, join(__dirname, `${page}.marko`), options);
  const compiled = {};
  compileFunction(code, ['exports', 'require'])(compiled, require);
  return (products) => compiled.default.renderToString({ products });
}

function handlebars(page) {
  const engine = require('handlebars').create();
  engine.registerHelper({ fixed: (n) => n.toFixed(1), parity: (n) => (n % 2 === 0 ? 'even' : 'odd') });
  const template = engine.compile(
    pages({
      text: (field) => `{{${field}}}`,
      number: (field) => `{{{${field}}}}`,
      rating: '{{{fixed rating}}}',
      parity: 'class="{{{parity id}}}"',
      each: (body) => `{{#each products}}${body}{{/each}}`,
      inStock: (then, otherwise) => `{{#if stock}}${then}{{else}}${otherwise}{{/if}}`,
    })[page],
    {
      knownHelpers: { fixed: true, parity: true },
      knownHelpersOnly: true,
      data: false,
      ignoreStandalone: true,
    },
  );
  return (products) => template({ products });
}

function liquid(page) {
  const { Liquid } = require('liquidjs');
  const engine = new Liquid({ outputEscape: 'escape' });
  engine.registerFilter('fixed', (n) => n.toFixed(1));
  const template = engine.parse(
    pages({
      text: (field) => `{{ p.${field} }}`,
      number: (field) => `{{ p.${field} | raw }}`,
      rating: '{{ p.rating | fixed | raw }}',
      parity: `class="{% cycle 'odd', 'even' %}"`,
      each: (body) => `{% for p in products %}${body}{% endfor %}`,
      inStock: (then, otherwise) => `{% if p.stock > 0 %}${then}{% else %}${otherwise}{% endif %}`,
    })[page],
  );
  return (products) => engine.renderSync(template, { products });
}

module.exports = { Eta: eta, Pug: pug, Marko: marko, Handlebars: handlebars, LiquidJS: liquid };
