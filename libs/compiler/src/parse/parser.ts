import { simpleName } from '@samovar/runtime';
import type { Reporter } from '../diagnostics/diagnostic';
import { type Scanned, isName, scan } from '../scan/scanner';
import { Cursor, SyntaxFailure, AbandonFile } from './cursor';
import { type ExpressionParser, parseType } from './expressions';
import { StatementParser } from './statements';
import type { Header, Name, Parameter, Template } from './syntax';

const MAX_CHARACTERS = 4 * 1024 * 1024;
const MAX_TOKENS = 200_000;
const MAX_PARAMETERS = 255;

const UNREADABLE: Template = { header: null, statements: [], calls: [] };

/** Parses the template of this dotted name, reporting every syntax error that it can tell apart. */
export function parse(name: string, reporter: Reporter, isTolerant = false): Scanned & { tree: Template } {
  const scanned = reporter.source.text.length > MAX_CHARACTERS ? null : scan(reporter);
  if (!scanned || scanned.tokens.length > MAX_TOKENS) {
    const limit = scanned ? `${MAX_TOKENS} tokens` : `${MAX_CHARACTERS} characters`;
    reporter.report(
      'too-complex',
      { start: 0, end: 0 },
      `A template holds at most ${limit}. Split this one.`,
    );
    return { tokens: [], trivia: [], tree: UNREADABLE };
  }
  const { tokens, trivia } = scanned;
  return { tokens, trivia, tree: parseFile(new Cursor(tokens, reporter, isTolerant), name) };
}

function parseFile(cursor: Cursor, name: string): Template {
  const statements = new StatementParser(cursor);
  try {
    let header: Header | null = null;
    try {
      header = parseHeader(cursor, statements.expressions, simpleName(name));
    } catch (error) {
      if (!(error instanceof SyntaxFailure)) throw error;
      statements.recover(0);
    }
    cursor.depth = 0;
    return { header, statements: statements.toEndOfFile(), calls: [...cursor.calls] };
  } catch (error) {
    if (error instanceof AbandonFile) return UNREADABLE;
    throw error;
  }
}

function parseHeader(cursor: Cursor, expressions: ExpressionParser, fileName: string): Header {
  const imports: Name[] = [];
  for (skipBlankText(cursor); cursor.accept('import'); skipBlankText(cursor)) {
    imports.push(parsePackage(cursor));
    cursor.accept(';');
  }
  const keyword = cursor.current;
  if (!cursor.accept('template')) {
    const problem = cursor.current.kind === 'text' ? 'Text cannot come before the declaration. ' : '';
    cursor.fail(
      `${problem}Begin the file with \`<% template ${fileName}() %>\`.`,
      cursor.current,
      'missing-declaration',
    );
  }
  if (!isName(fileName)) {
    const message = `A template is named after its file, and \`${fileName}\` cannot be a name. Rename the file: a name is letters, digits and \`_\`, begins with a letter, and is no keyword.`;
    cursor.fail(message, cursor.current, 'wrong-template-name');
  }
  const name = cursor.name('the name of a template');
  if (name.text !== fileName) {
    const message = `This template is named \`${name.text}\`, but its file is \`${fileName}.tea\`. The two must match.`;
    cursor.reporter.report('wrong-template-name', name, message);
  }
  const parameters = parseParameters(cursor, expressions);
  const takesBlock = cursor.accept('{');
  if (takesBlock) {
    if (!cursor.accept('...')) {
      cursor.reporter.report(
        'unexpected-token',
        cursor.current,
        'A template that takes a block is declared with `{ ... }`.',
      );
    }
    cursor.expect('}');
  }
  return { name, imports, parameters, takesBlock, ...cursor.since(keyword) };
}

function parsePackage(cursor: Cursor): Name {
  const first = cursor.name('a package name');
  let { text } = first;
  while (cursor.accept('.')) {
    if (!cursor.is('*')) text += `.${cursor.name('a package name').text}`;
    else
      cursor.reporter.report(
        'unexpected-token',
        cursor.advance(),
        '`import` names a package: leave out `.*`.',
      );
  }
  return { text, ...cursor.since(first) };
}

function parseParameters(cursor: Cursor, expressions: ExpressionParser): Parameter[] {
  const parameters: Parameter[] = [];
  cursor.expect('(', "after the template's name");
  if (cursor.accept(')')) return parameters;
  do {
    const type = parseType(cursor);
    if (!cursor.isTolerant && (cursor.is(',') || cursor.is(')') || cursor.is('='))) {
      cursor.fail(`A parameter needs a type and a name, such as \`String ${type.name.text}\`.`, type);
    }
    const name = cursor.name('the name of a parameter');
    if (parameters.some((other) => other.name.text === name.text)) {
      cursor.reporter.report('duplicate-parameter', name, `There is a parameter \`${name.text}\` already.`);
    }
    const defaultValue = cursor.accept('=') ? expressions.expressionOrBlock() : null;
    if (parameters.push({ type, name, defaultValue }) > MAX_PARAMETERS) {
      cursor.fail(`A template takes at most ${MAX_PARAMETERS} parameters.`, name, 'too-complex');
    }
  } while (cursor.accept(','));
  cursor.expect(')', 'or `,`');
  return parameters;
}

/** Editors leave blank lines before the first tag; they are not part of the page. */
function skipBlankText(cursor: Cursor): void {
  while (cursor.current.kind === 'text' && cursor.current.text.trim() === '') cursor.advance();
}
