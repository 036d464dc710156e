import { type Cursor, SyntaxFailure, AbandonFile } from './cursor';
import { ExpressionParser, parseType } from './expressions';
import type { Assignment, Body, Foreach, If, LoopVariable, Statement } from './syntax';

export class StatementParser {
  readonly expressions: ExpressionParser;

  constructor(private readonly cursor: Cursor) {
    this.expressions = new ExpressionParser(cursor, () => this.body());
  }

  toEndOfFile(): Statement[] {
    const { cursor } = this;
    const statements = this.statements();
    while (cursor.is('}')) {
      cursor.reporter.report('unexpected-token', cursor.advance(), 'This `}` has no `{` to close.');
      for (const statement of this.statements()) statements.push(statement);
    }
    return statements;
  }

  /** Skips the rest of a statement that did not parse, still looking for errors in its blocks. */
  recover(firstToken: number): Statement {
    const { cursor } = this;
    const { source } = cursor.reporter;
    const onSameLine = (): boolean =>
      source.lineAt(cursor.current.start) === source.lineAt(cursor.previous.end);
    if (cursor.index === firstToken && !cursor.is('{')) cursor.advance();
    let open = 0;
    for (const { kind, text } of cursor.tokens.slice(firstToken, cursor.index)) {
      if (kind === 'symbol') open += +(text === '(') - +(text === ')');
    }
    while (
      cursor.current.kind !== 'end' &&
      cursor.current.kind !== 'text' &&
      !cursor.is('}') &&
      !cursor.is(';')
    ) {
      const continues = cursor.is('{') || cursor.is('else') || onSameLine();
      if (!continues && !(open > 0 && this.closesAhead(open))) break;
      open += +cursor.is('(') - +cursor.is(')');
      if (!cursor.is('{')) cursor.advance();
      else if (this.body() && !cursor.is('else')) break;
    }
    const skipped = cursor.tokens.slice(firstToken, cursor.index);
    const isDeclaration = skipped[0]?.text === 'define';
    const assigned = skipped.filter(
      ({ kind }, i) => kind === 'name' && (isDeclaration || skipped[i + 1]?.text === '='),
    );
    return {
      kind: 'broken',
      names: assigned.map(({ text }) => text),
      ...cursor.since(cursor.tokens[firstToken]!),
    };
  }

  /**
   * Whether the open parentheses close within the next lines, which means that the broken statement
   * continues there.
   */
  private closesAhead(open: number): boolean {
    const { cursor } = this;
    for (let ahead = 0, depth = open; ahead < 200; ahead++) {
      if (cursor.is('{', ahead) || cursor.is('}', ahead) || cursor.is(';', ahead)) return false;
      if ((depth += +cursor.is('(', ahead) - +cursor.is(')', ahead)) === 0) return true;
    }
    return false;
  }

  private statements(): Statement[] {
    const { cursor } = this;
    const statements: Statement[] = [];
    while (cursor.current.kind !== 'end' && !cursor.is('}')) {
      const { index, depth } = cursor;
      try {
        const statement = this.statement();
        // A tolerant parse makes a missing value of a token that can begin no statement.
        statements.push(cursor.index > index ? statement : this.recover(index));
      } catch (error) {
        if (!(error instanceof SyntaxFailure)) throw error;
        if (cursor.reporter.isFull) throw new AbandonFile();
        statements.push(this.recover(index));
      }
      cursor.depth = depth;
    }
    return statements;
  }

  private statement(): Statement {
    const { cursor } = this;
    const { kind, text, start, end } = cursor.current;
    if (cursor.accept(';')) return { kind: 'empty', start, end };
    if (cursor.accept('break') || cursor.accept('continue'))
      return { kind: text as 'break' | 'continue', start, end };
    if (cursor.accept('...')) return { kind: 'substitute', start, end };
    if (kind === 'keyword' && cursor.is('=', 1)) cursor.name('a variable');
    if (cursor.is('if')) return this.if();
    if (cursor.is('foreach')) return this.foreach();
    if (cursor.is('define')) return this.define();
    if (kind === 'name' && cursor.is('=', 1)) return this.assignment();
    const expression = this.expressions.expression();
    return { kind: 'expression', expression, start, end: expression.end };
  }

  private body(): Body {
    const { cursor } = this;
    if (cursor.isTolerant && !cursor.is('{')) return { statements: [], ...cursor.gap };
    const open = cursor.current;
    cursor.expect('{', 'to begin a block');
    const statements = cursor.nested(() => this.statements());
    if (!cursor.accept('}')) cursor.reporter.report('unexpected-token', open, 'This `{` is never closed.');
    return { statements, ...cursor.since(open) };
  }

  private if(): If {
    const { cursor } = this;
    const keyword = cursor.advance();
    cursor.expect('(', 'around the condition');
    const test = this.expressions.expression();
    this.expressions.close(')', 'to close the condition');
    const span = cursor.since(keyword);
    const then = this.body();
    if (!cursor.accept('else')) return { kind: 'if', test, then, otherwise: null, ...span };
    if (!cursor.is('if')) return { kind: 'if', test, then, otherwise: this.body(), ...span };
    const next = cursor.chained(() => this.if());
    return { kind: 'if', test, then, otherwise: { statements: [next], ...cursor.since(next) }, ...span };
  }

  private foreach(): Foreach {
    const { cursor } = this;
    const keyword = cursor.advance();
    cursor.expect('(');
    const first = this.loopVariable();
    const [key, { name, type }] = cursor.accept(',') ? [first, this.loopVariable()] : [null, first];
    cursor.expect('in', 'as in `foreach (x in items)` or `foreach (x as Type in items)`');
    const source = this.expressions.expression();
    const rangeEnd = cursor.accept('..') ? this.expressions.expression() : null;
    const reverse = cursor.accept('reverse');
    this.expressions.close(')', 'to close `foreach`');
    if (type && rangeEnd) cursor.fail('A range gives `int` or `long`, and takes no `as`.', type);
    const span = cursor.since(keyword);
    return { kind: 'foreach', key, name, type, source, rangeEnd, reverse, body: this.body(), ...span };
  }

  private loopVariable(): LoopVariable {
    const { cursor } = this;
    return { name: cursor.name('a loop variable'), type: cursor.accept('as') ? parseType(cursor) : null };
  }

  private define(): Assignment {
    const { cursor } = this;
    const keyword = cursor.advance();
    const type = parseType(cursor);
    const name = cursor.name('a variable');
    const value = cursor.accept('=') ? this.expressions.expression() : null;
    return { kind: 'assign', name, type, value, ...cursor.since(keyword) };
  }

  private assignment(): Assignment {
    const { cursor } = this;
    const name = cursor.name('a variable');
    cursor.advance();
    const value = this.expressions.expression();
    const type = cursor.accept('as') ? parseType(cursor) : null;
    return { kind: 'assign', name, type, value, ...cursor.since(name) };
  }
}
