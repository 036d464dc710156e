export type Severity = 'error' | 'warning';

export interface CatalogueEntry {
  readonly severity: Severity;
  /** Whether `template.strict` makes this warning an error. */
  readonly isStrict?: boolean;
  readonly about: string;
  /**
   * Source that causes the diagnostic: the body of a template `page(String s, int n)`, or a whole file if
   * it starts with `<%`.
   */
  readonly example?: string;
}

function error(about: string, example?: string): CatalogueEntry {
  return { severity: 'error', about, example };
}

function warning(about: string, example?: string): CatalogueEntry {
  return { severity: 'warning', about, example };
}

/** A finding about types, forwards or unsafe places in a site that would otherwise compile. */
function strict(about: string, example?: string): CatalogueEntry {
  return { ...warning(about, example), isStrict: true };
}

/** Every diagnostic, by its code. Tools match on the codes, so one is never renamed or reused. */
export const CATALOGUE = {
  'source-too-large': error('A template or a static file is over its size limit.'),
  'source-conflict': error(
    'Two files of one root give the same template name, as `a.b/c.tea` and `a/b/c.tea` do.',
  ),
  'source-encoding': warning('A template is not in the expected encoding.'),
  'source-skipped': warning(
    'A file is left out of the release: a private key, say, or a link that leads outside.',
  ),
  'unreadable-file': warning('A template asks for a file that `files.include` leaves out of the release.'),

  'unterminated-string': error('A string must close on the line where it opens.', "x = 'open"),
  'unterminated-comment': error('A `/*` comment needs a `*/`.', '/* open'),
  'bad-escape': error('A string knows `\\0 \\b \\t \\n \\f \\r \\\\ \\\' \\"` and `\\uXXXX`.', "'\\d+'"),
  'bad-number': error('A number is malformed, or too large for its type.', 'width = 12px'),
  'unknown-character': error('A character has no meaning in code.', 'x = @n'),
  'foreign-syntax': error('Syntax from another language: `&&`, `||`, `!`, `+=`, `<%=`.', 'if (s && n) { }'),
  'tag-in-code': error('`<%` appears where code has already begun.', "'a' <% 'b'"),

  'missing-declaration': error('A file must begin with `<% template name(...)`.', "<% 'Hello'"),
  'wrong-template-name': error('A template is named after its file.', '<% template other()'),
  'duplicate-parameter': error('Two parameters share a name.', '<% template page(int a, int a)'),
  'unexpected-token': error('The code does not follow the grammar here.', 'x = #(1, 2,)'),
  'too-complex': error('The source is too large or too deeply nested to compile safely.'),

  'unknown-variable': error('A variable is read where it may not have been assigned.', 'if (n) { t = 1 } t'),
  'unknown-type': error('No type has this name.', 'define Strnig t'),
  'ambiguous-type': error('Two imported packages have a type of this name.'),
  'unknown-member': error('The static type has no such property, method or constant.', 's.lenght'),
  'unknown-function': error('No application has a function of this name.', 'toUppercase(s)'),
  'unknown-template': error(
    "No template has this name, under the caller's folder or the root.",
    'call paeg()',
  ),
  'unknown-asset': error('A path given to `asset` names no static file.'),
  'unsupported-java': error('A Java class, member or function that Samovar leaves out.', 'System.exit(0)'),
  'no-matching-overload': error('No overload takes these arguments.', "substring(s, 'a')"),
  'ambiguous-call': error('Several overloads fit equally well.', 'size(null)'),

  'not-numeric': error('Arithmetic and ranges need numbers. Strings are joined with `&`.', "s + '!'"),
  'not-ordered': error('These two types cannot be compared with `<`, `<=`, `>` or `>=`.', 's < n'),
  'not-indexable': error('`[]` does not apply to this type, or not with this index.', 'n[0]'),
  'not-iterable': error(
    '`foreach`, `reverse` or `*.` does not apply to this type.',
    'foreach (c in s) { c }',
  ),
  'wrong-property': error('A map literal does not fit the object type that it is given for.'),
  'odd-map-literal': error('A map literal needs a value for each key.', "##('a': 1, 'b')"),
  'type-mismatch': error('A value cannot have the declared type.', 'define String t = n'),
  'bad-isa': error('`isa` needs a variable, and a type that it could have.', 's isa Date'),
  'void-value': error('A call that gives nothing is used as a value.', "x = nullFormat('-')"),

  'misplaced-jump': error('`break` and `continue` need a loop around them, within the same block.', 'break'),
  'unreachable-code': error('Something follows `break` or `continue`.', 'foreach (i in 1..n) { break i }'),
  'loop-variable': error('A loop variable cannot be assigned or reused.', 'foreach (i in 1..n) { i = 0 }'),
  'undeclared-block': error('`...` needs `{ ... }` in the declaration.', '...'),
  'wrong-arguments': error("A call does not fit the template's parameters or block.", 'call page(s)'),
  'block-as-value': error(
    'A parameter of type `Substitution` can only be printed, tested, or passed to a template.',
    '<% template page(Substitution head) kept = #(head)',
  ),

  'bad-message': error(
    'A file of [translations](translations.md) is not JSON, or a message is not in ICU syntax.',
  ),
  'unknown-message': error('No file of translations has a message with this key.'),
  'missing-message-argument': error(
    'A message, in one language or more, uses an argument that is not given.',
  ),
  'untranslated-message': warning('A language lacks messages that another has.'),

  'unsafe-data': error('Data is printed where no escaping can make it safe.', "'<' s '>'"),
  'unbalanced-markup': error(
    'Branches, or the passes of a loop, end in different places of the HTML.',
    `if (n) { '<a href="' } s`,
  ),

  'impossible-literal': strict(
    "A literal is not a member of the union, such as `'draft' | 'live'`, that it meets.",
  ),
  'may-be-null': strict(
    'A value that TypeScript declares to allow null or undefined is read without a test.',
  ),
  'object-as-text': strict('A bean that has no `toString` is printed, or used as a string.'),
  'bad-forward': strict(
    'An application forwards to a template that is missing, or that does not take its arguments.',
  ),
  'foreign-placeholder': warning('Text holds `${name}`, which Tea prints as it stands.', "'Hello, ${s}'"),

  deprecated: warning('The function, method or property is marked `@deprecated`.'),
  'ordered-as-text': warning('`<=>` compares these values by their text.', 's <=> n'),
  'differs-from-java': warning(
    "TeaServlet would print something else: the order of a hash map's keys, or a caught error's text.",
    'foreach (key in createHashMap()) { key }',
  ),
  'unsafe-place': strict(
    'Data is printed in a `data:` document, or as a name in HTML that a script or a comment holds.',
    `'<iframe src="data:text/html,' s '">'`,
  ),
  'raw-capture': strict(
    '`raw` is given a text that was made from a captured block, so the data in that block is not escaped.',
    'c = capture() { s } raw(toUpperCase(c))',
  ),
  'escaped-markup': strict(
    'A literal with markup, script or style in it passes through a function or collection, so it will be escaped.',
    "replace(s, '\\n', '<br>')",
  ),
} satisfies Record<string, CatalogueEntry>;

export type DiagnosticCode = keyof typeof CATALOGUE;
