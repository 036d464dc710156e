import type { Span } from '../diagnostics/source-text';
import type { NumberValue } from '../scan/token';

// A template as it is written. Every node is also its span.

type Node<Kind extends string, Fields = unknown> = Span & { readonly kind: Kind } & Readonly<Fields>;

/** One name, or several joined by dots. In a tolerant parse, a name that is missing is empty. */
export interface Name extends Span {
  readonly text: string;
}

export interface TypeName extends Span {
  readonly name: Name;
  readonly args: readonly TypeName[];
  readonly dimensions: number;
}

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%';
export type RelationalOperator = '<' | '<=' | '>' | '>=';
export type BinaryOperator = ArithmeticOperator | RelationalOperator | '==' | '!=' | '<=>' | 'and' | 'or';

export interface Arguments extends Span {
  readonly values: readonly Expression[];
  readonly block: Body | null;
}

/** One argument of `call`: `value`, `name: value` or `name: { ... }`. */
export interface TemplateArgument {
  /** The name before `:`. It may turn out to be a variable, since `:` also separates the items of any list. */
  readonly name: Name | null;
  readonly value: Expression | BlockValue;
}

export interface TemplateArguments extends Span {
  readonly items: readonly TemplateArgument[];
  readonly block: Body | null;
}

/** A block that is written as an argument of `call`, or as a parameter's default. */
export type BlockValue = Node<'block', { statements: readonly Statement[] }>;

export type Binary = Node<'binary', { operator: BinaryOperator; left: Expression; right: Expression }>;
export type Conditional = Node<
  'conditional',
  { test: Expression; then: Expression | null; otherwise: Expression }
>;
export type Isa = Node<'isa', { operand: Expression; type: TypeName }>;
/** A property if `args` is null, else a method call. */
export type Member = Node<
  'member',
  { target: Expression; step: '.' | '?.' | '*.'; name: Name; args: Arguments | null }
>;
export type Index = Node<'index', { target: Expression; safe: boolean; index: Expression }>;
export type FunctionCall = Node<'function', { name: Name; args: Arguments }>;
export type TemplateCall = Node<'call', { name: Name; args: TemplateArguments }>;
export type CollectionLiteral = Node<'array' | 'map', { elements: readonly Expression[] }>;

export type Expression =
  | Node<'number', { number: NumberValue }>
  /** `isText` tells a region outside the tags, `%>hi<%`, from a literal, `'hi'`. */
  | Node<'string', { text: string; isText: boolean }>
  | Node<'boolean', { value: boolean }>
  | Node<'null'>
  | Node<'variable', { name: string }>
  | Node<'group', { operand: Expression }>
  | Node<'unary', { operator: 'not' | '-'; operand: Expression }>
  | Node<'concat', { parts: readonly Expression[] }>
  | Binary
  | Conditional
  | Isa
  | Member
  | Index
  | FunctionCall
  | TemplateCall
  | CollectionLiteral;

export interface Body extends Span {
  readonly statements: readonly Statement[];
}

/** `x = e`, `x = e as T`, `define T x` or `define T x = e`. */
export type Assignment = Node<'assign', { name: Name; type: TypeName | null; value: Expression | null }>;
export type If = Node<'if', { test: Expression; then: Body; otherwise: Body | null }>;

export interface LoopVariable {
  readonly name: Name;
  readonly type: TypeName | null;
}

export type Foreach = Node<
  'foreach',
  {
    /** The first of two variables: the index, or a map's key. */
    key: LoopVariable | null;
    name: Name;
    type: TypeName | null;
    source: Expression;
    rangeEnd: Expression | null;
    reverse: boolean;
    body: Body;
  }
>;

export type Statement =
  | Node<'empty'>
  | Node<'break' | 'continue'>
  | Node<'substitute'>
  | Node<'expression', { expression: Expression }>
  /**
   * A statement that did not parse. It may have meant to assign `names`, so reading them is not a further
   * error.
   */
  | Node<'broken', { names: readonly string[] }>
  | Assignment
  | If
  | Foreach;

export interface Parameter {
  readonly type: TypeName;
  readonly name: Name;
  readonly defaultValue: Expression | BlockValue | null;
}

/** Its span runs from `template` to the end of the declaration. The imports come before it. */
export interface Header extends Span {
  readonly name: Name;
  readonly imports: readonly Name[];
  readonly parameters: readonly Parameter[];
  readonly takesBlock: boolean;
}

export interface Template {
  /** Null if it did not parse. */
  readonly header: Header | null;
  readonly statements: readonly Statement[];
  /** The names after `call`, as written. */
  readonly calls: readonly string[];
}
