import { type Span, between } from '../diagnostics/source-text';
import type { Cursor } from './cursor';
import type {
  Arguments,
  BinaryOperator,
  BlockValue,
  Body,
  Expression,
  Member,
  TemplateArgument,
  TypeName,
} from './syntax';

/** From the loosest to the tightest. */
const LEVELS: readonly (readonly string[])[] = [
  ['or'],
  ['and'],
  ['==', '!='],
  ['<', '<=', '>', '>=', 'isa'],
  ['<=>'],
  ['&'],
  ['+', '-'],
  ['*', '/', '%'],
];
const PRECEDENCE = new Map(
  LEVELS.flatMap((operators, level) => operators.map((text) => [text, level] as const)),
);

const MAX_ARGUMENTS = 1_000;

const STRAY_ADVICE = new Map([
  ['=', 'Only a plain variable can be assigned, as a statement of its own. To compare, write `==`.'],
  ['in', 'A loop is written `foreach (x in items)`.'],
  ['..', 'A range belongs in `foreach`.'],
  ['as', 'A cast belongs in an assignment: `x = value as Type`.'],
  ['else', 'Nothing may stand between `}` and `else`, not even a line break outside the tags.'],
  ['import', 'Imports go before `template`.'],
  ['.', 'A number needs a digit on both sides of its point.'],
]);

const VALUE_ADVICE = new Map([
  ...STRAY_ADVICE,
  ['[', 'An array is written `#(1, 2)`.'],
  ['{', "A map is written `##('key': value)`."],
]);

export function parseType(cursor: Cursor): TypeName {
  const name = cursor.dottedName('a type');
  const args: TypeName[] = [];
  if (cursor.accept('<')) {
    do args.push(cursor.nested(() => parseType(cursor)));
    while (cursor.accept(','));
    cursor.expect('>', 'to close the type arguments');
  }
  let dimensions = 0;
  for (; cursor.is('[') && cursor.is(']', 1); dimensions++) {
    cursor.index += 2;
    cursor.deepen();
  }
  return { name, args, dimensions, ...cursor.since(name) };
}

export class ExpressionParser {
  constructor(
    private readonly cursor: Cursor,
    private readonly parseBody: () => Body,
  ) {}

  expression(): Expression {
    return this.cursor.nested(() => this.conditional());
  }

  expressionOrBlock(): Expression | BlockValue {
    return this.cursor.is('{') ? { kind: 'block', ...this.parseBody() } : this.expression();
  }

  /** Expects the symbol that ends an expression, with advice on what is often found there instead. */
  close(symbol: string, purpose: string): void {
    const { cursor } = this;
    if (!cursor.accept(symbol) && !cursor.isTolerant)
      cursor.unexpected(`\`${symbol}\` ${purpose}`, this.advice(STRAY_ADVICE));
  }

  private conditional(): Expression {
    const { cursor } = this;
    const test = this.binary(0);
    if (!cursor.accept('?')) return test;
    const then = cursor.is(':') ? null : this.expression();
    this.close(':', 'for the second arm of `?`');
    const otherwise = cursor.chained(() => this.conditional());
    return { kind: 'conditional', test, then, otherwise, ...between(test, otherwise) };
  }

  private binary(loosest: number): Expression {
    const { cursor } = this;
    const { depth } = cursor;
    let left = this.unary();
    for (;;) {
      const { text: operator } = cursor.current;
      const level = PRECEDENCE.get(operator);
      if (level === undefined || level < loosest || !cursor.accept(operator)) break;
      cursor.deepen();
      if (operator === 'isa') {
        left = { kind: 'isa', operand: left, type: parseType(cursor), ...cursor.since(left) };
      } else if (operator === '&') {
        const parts = [left];
        do parts.push(this.binary(level + 1));
        while (cursor.accept('&'));
        left = { kind: 'concat', parts, ...cursor.since(left) };
      } else {
        const right = this.binary(level + 1);
        left = { kind: 'binary', operator: operator as BinaryOperator, left, right, ...between(left, right) };
      }
    }
    cursor.depth = depth;
    return left;
  }

  private unary(): Expression {
    const { cursor } = this;
    const first = cursor.current;
    if (!cursor.accept('not') && !cursor.accept('-')) return this.postfix();
    const operand = cursor.chained(() => this.unary());
    return { kind: 'unary', operator: first.text as 'not' | '-', operand, ...between(first, operand) };
  }

  private postfix(): Expression {
    const { cursor } = this;
    let target = this.primary();
    for (;;) {
      const safe = cursor.is('?') && (cursor.is('.', 1) || cursor.is('[', 1));
      if (safe) cursor.advance();
      if (cursor.accept('[')) {
        const index = this.expression();
        this.close(']', 'to close the index');
        target = { kind: 'index', target, safe, index, ...cursor.since(target) };
      } else if (cursor.is('.') || cursor.is('*.')) {
        const step = (safe ? '?' : '') + cursor.advance().text;
        const name = cursor.name('the name of a property or method');
        const args = cursor.is('(') ? this.arguments() : null;
        target = {
          kind: 'member',
          target,
          step: step as Member['step'],
          name,
          args,
          ...cursor.since(target),
        };
      } else {
        return target;
      }
      cursor.deepen(4);
    }
  }

  private primary(): Expression {
    const { cursor } = this;
    const token = cursor.current;
    const { kind, text, number, start, end } = token;
    if (kind === 'name') {
      const name = cursor.name('a name');
      if (!cursor.is('(')) return { kind: 'variable', name: text, start, end };
      return { kind: 'function', name, args: this.arguments(), ...cursor.since(token) };
    }
    if (kind === 'string' || kind === 'text' || number) {
      cursor.advance();
      return number
        ? { kind: 'number', number, start, end }
        : { kind: 'string', text, isText: kind === 'text', start, end };
    }
    if (cursor.accept('true') || cursor.accept('false'))
      return { kind: 'boolean', value: text === 'true', start, end };
    if (cursor.accept('null')) return { kind: 'null', start, end };
    if (cursor.accept('(')) {
      const operand = this.expression();
      this.close(')', 'to close the parenthesis');
      return { kind: 'group', operand, ...cursor.since(token) };
    }
    if (cursor.accept('#') || cursor.accept('##')) {
      return {
        kind: text === '#' ? 'array' : 'map',
        elements: this.list(() => this.expression()),
        ...cursor.since(token),
      };
    }
    if (!cursor.accept('call')) {
      if (cursor.isTolerant) return { kind: 'variable', name: '', ...cursor.gap };
      return cursor.unexpected('a value', this.advice(VALUE_ADVICE));
    }
    const name = cursor.dottedName('the name of a template');
    cursor.calls.add(name.text);
    const { values: items, ...rest } = this.argumentsOf(() => this.templateArgument());
    return { kind: 'call', name, args: { items, ...rest }, ...cursor.since(token) };
  }

  private templateArgument(): TemplateArgument {
    const { cursor } = this;
    const name = cursor.current.kind === 'name' && cursor.is(':', 1) ? cursor.name('a name') : null;
    if (name) cursor.advance();
    return { name, value: this.expressionOrBlock() };
  }

  private arguments(): Arguments {
    return this.argumentsOf(() => this.expression());
  }

  private argumentsOf<T>(item: () => T): Span & { values: T[]; block: Body | null } {
    const { cursor } = this;
    if (cursor.isTolerant && !cursor.is('(')) return { values: [], block: null, ...cursor.gap };
    const open = cursor.current;
    const values = this.list(item);
    const span = cursor.since(open);
    if (values.length > MAX_ARGUMENTS) {
      cursor.fail(`A call takes at most ${MAX_ARGUMENTS} arguments. Pass an array.`, span, 'too-complex');
    }
    return { values, block: cursor.is('{') ? this.parseBody() : null, ...span };
  }

  private list<T>(item: () => T): T[] {
    const { cursor } = this;
    cursor.expect('(');
    const values: T[] = [];
    if (cursor.accept(')')) return values;
    do values.push(item());
    while (cursor.accept(',') || cursor.accept(':') || cursor.accept('=>'));
    this.close(')', 'or `,`');
    return values;
  }

  private advice(bySymbol: ReadonlyMap<string, string>): string | undefined {
    const { text } = this.cursor.current;
    return this.cursor.is(text) ? bySymbol.get(text) : undefined;
  }
}
