import { readFileSync } from 'node:fs';
import path from 'node:path';
import { OnigScanner, OnigString, loadWASM } from 'vscode-oniguruma';
import { type IGrammar, INITIAL, Registry, parseRawGrammar } from 'vscode-textmate';

const GRAMMAR = path.join(__dirname, '../../editors/vscode/tea.tmLanguage.json');

// An editor brings its own HTML grammar. This one has what matters here: rules that span a Tea region.
const HTML = JSON.stringify({
  scopeName: 'text.html.basic',
  patterns: [
    {
      name: 'meta.tag.html',
      begin: '<\\w+',
      end: '>',
      patterns: [{ name: 'string.html', begin: '"', end: '"' }],
    },
  ],
});

let grammar: IGrammar;

beforeAll(async () => {
  await loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
  const registry = new Registry({
    onigLib: Promise.resolve({
      createOnigScanner: (patterns) => new OnigScanner(patterns),
      createOnigString: (text) => new OnigString(text),
    }),
    loadGrammar: async (scope) =>
      parseRawGrammar(scope === 'text.html.tea' ? readFileSync(GRAMMAR, 'utf8') : HTML, 'grammar.json'),
  });
  grammar = (await registry.loadGrammar('text.html.tea'))!;
});

/** Each token's text and innermost scope. */
function tokenize(source: string) {
  let state = INITIAL;
  return source.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => [
      line.slice(startIndex, endIndex),
      scopes.at(-1),
    ]);
  });
}

const HEADER = '<% import shop.model\ntemplate card(Map<String, Item> items, int[] sizes) { ... }';
const DEFAULTS = "<% template card(String size = trim(a, ')'), Substitution side = { b }, int n = 2) after";

test.each([
  [DEFAULTS, 'size', 'variable.parameter.tea'],
  [DEFAULTS, 'trim', 'entity.name.function.tea'],
  [DEFAULTS, 'a', 'variable.other.tea'],
  [DEFAULTS, 'Substitution', 'entity.name.type.tea'],
  [DEFAULTS, 'b', 'variable.other.tea'],
  [DEFAULTS, 'n', 'variable.parameter.tea'],
  [DEFAULTS, '2', 'constant.numeric.tea'],
  [DEFAULTS, 'after', 'variable.other.tea'],
  ['<% call card(size: 1, dated: c ? a : b)', 'size', 'variable.parameter.tea'],
  ['<% call card(size: 1, dated: c ? a : b)', 'dated', 'variable.parameter.tea'],
  ['<% call card(size: 1, dated: c ? a : b)', 'a', 'variable.other.tea'],
  ['<% foreach (i, item in items)', 'item', 'variable.other.tea'],
  [HEADER, 'shop.model', 'entity.name.namespace.tea'],
  [HEADER, 'template', 'storage.type.template.tea'],
  [HEADER, 'card', 'entity.name.function.template.tea'],
  [HEADER, 'String', 'entity.name.type.tea'],
  [HEADER, 'Item', 'entity.name.type.tea'],
  [HEADER, 'items', 'variable.parameter.tea'],
  [HEADER, 'int', 'storage.type.primitive.tea'],
  [HEADER, 'sizes', 'variable.parameter.tea'],
  [HEADER, '...', 'keyword.control.substitution.tea'],
  ['<% call parts.frame(x) { %>', 'parts.frame', 'entity.name.function.template.tea'],
  ['<% define List<Item> all = null', 'Item', 'entity.name.type.tea'],
  ['<% define List<Item> all = null', 'null', 'constant.language.tea'],
  ['<% if (x isa Date and y)', 'Date', 'entity.name.type.tea'],
  ['<% if (x isa Date and y)', 'if', 'keyword.control.tea'],
  ['<% if (x isa Date and y)', 'and', 'keyword.operator.word.tea'],
  ['<% foreach (i in 1..n reverse)', '1', 'constant.numeric.tea'],
  ['<% foreach (i in 1..n reverse)', '..', 'keyword.operator.tea'],
  ['<% foreach (i in 1..n reverse)', 'n', 'variable.other.tea'],
  ['<% 0xFFL 2.5E-2f', '0xFFL', 'constant.numeric.tea'],
  ['<% 0xFFL 2.5E-2f', '2.5E-2f', 'constant.numeric.tea'],
  ['<% iffy = größe', 'iffy', 'variable.other.tea'],
  ['<% iffy = größe', 'größe', 'variable.other.tea'],
  ['<% App$trim(a?.name)', 'App$trim', 'entity.name.function.tea'],
  ['<% App$trim(a?.name)', 'name', 'variable.other.property.tea'],
  ['<% a <=> b', '<=>', 'keyword.operator.tea'],
  ['<% a && b', '&&', 'invalid.illegal.tea'],
  ['<%= a %>', '=', 'invalid.illegal.tea'],
  ["<% 'a\\n\\q'", '\\n', 'constant.character.escape.tea'],
  ["<% 'a\\n\\q'", '\\q', 'invalid.illegal.escape.tea'],
  ['<% a % b%> if', '%>', 'punctuation.section.embedded.end.tea'],
  ['<% a % b%> if', ' if', 'text.html.tea'],
  ["<% '%>' after", 'after', 'variable.other.tea'],
  ['<% // hides %>\nafter', 'after', 'variable.other.tea'],
  ['<% /* hides\n%> */ after', 'after', 'variable.other.tea'],
  ["<% 'unclosed\nafter", 'after', 'variable.other.tea'],
  ['<a href="<% url %>/x">', 'url', 'variable.other.tea'],
  ['<a href="<% url %>/x">', '/x', 'string.html'],
])('in %j, %j is %s', (source, text, scope) => {
  expect(tokenize(source)).toContainEqual([text, scope]);
});
