import type { TemplateSignature, TypeRef } from '@samovar/runtime';
import type { Span } from '../diagnostics/source-text';
import type { ArithmeticOperator, RelationalOperator } from '../parse/syntax';
import type { Operation } from '../types/environment';
import type { Type } from '../types/type';

// A template after checking. Every name is resolved and every conversion is a node of its own,
// so the later phases decide nothing about types.

/** One JavaScript local. A Tea variable has one for each representation that its values take. */
export interface Slot {
  readonly id: number;
  readonly name: string;
}

/** A template or a block: what becomes one JavaScript function. */
export interface FunctionBody {
  readonly slots: readonly Slot[];
  readonly body: readonly Statement[];
  readonly span: Span;
}

type Node<Kind extends string, Fields = unknown> = {
  readonly kind: Kind;
  readonly span: Span;
} & Readonly<Fields>;
type Value<Kind extends string, Fields = unknown> = Node<Kind, Fields> & { readonly type: Type };

/** A function, static, method or property. Its arguments have the types of its parameters. */
export type Invoke = Value<
  'invoke',
  {
    operation: Operation;
    receiver: Expression | null;
    args: readonly Expression[];
    /** The last argument is a list of all the values for a rest parameter. */
    spreadsLast: boolean;
    block: FunctionBody | null;
  }
>;

/** A call of a template. It has one argument for each parameter, in the order of the parameters. */
export type Call = Value<
  'call',
  {
    template: string;
    signature: TemplateSignature;
    args: readonly Expression[];
    block: FunctionBody | null;
  }
>;

/** A new array or list of `each`, evaluated with `slot` holding each element in turn. Null gives null. */
export type Mapping = Value<'mapping', { source: Expression; slot: Slot; each: Expression }>;

/** `written` has the keys and values before they were converted to a common type. */
export type MapLiteral = Value<
  'map',
  { keysAndValues: readonly Expression[]; written: readonly Expression[]; isConstant: boolean }
>;

/** How two operands of `==` or `<` are compared: by JavaScript's operator, as `Number`s, or as objects. */
export type Comparison = 'direct' | 'numbers' | 'objects';

export type Expression =
  | Value<'invalid'>
  | Value<'constant', { value: null | boolean | number | bigint }>
  | Value<'literal', { text: string }>
  | Value<'read', { slot: Slot }>
  | Value<'let', { slot: Slot; value: Expression; body: Expression }>
  | Value<'conditional', { test: Expression; then: Expression; otherwise: Expression }>
  | Value<'concat', { parts: readonly Expression[] }>
  | Value<'arithmetic', { operator: ArithmeticOperator; left: Expression; right: Expression }>
  | Value<
      'compare',
      { operator: RelationalOperator | '=='; how: Comparison; left: Expression; right: Expression }
    >
  | Value<'order', { asText: boolean; left: Expression; right: Expression }>
  | Value<'logical', { operator: 'and' | 'or'; left: Expression; right: Expression }>
  | Value<'negate' | 'not' | 'isNull', { operand: Expression }>
  | Value<'size', { operand: Expression; of: 'sequence' | 'keyed' | 'collection' }>
  | Value<'isa', { operand: Expression; tested: TypeRef }>
  /** The same value under another type. */
  | Value<'retype', { operand: Expression }>
  /** Faults with `message` on null. */
  | Value<'nonNull', { operand: Expression; message: string }>
  /** From one kind of number, never null, to another. */
  | Value<'numeric', { operand: Expression }>
  /** A float or double to `Object` or `Number`. */
  | Value<'box', { operand: Expression }>
  /** An int for `String.format`, which cannot otherwise tell it from a `number` that is whole. */
  | Value<'exactInt', { operand: Expression }>
  /** From `Object`, with a check. */
  | Value<'cast', { operand: Expression }>
  /** From `Object` to `String`; null stays null. */
  | Value<'text', { operand: Expression }>
  /** Between the runtime's values and an application's. */
  | Value<'import' | 'export', { operand: Expression }>
  | Value<'array', { elements: readonly Expression[] }>
  | MapLiteral
  /** A plain object for an application's interface. Each value is in the form that an application takes. */
  | Value<'object', { fields: readonly Operation[]; values: readonly Expression[] }>
  | Value<'element' | 'entry', { container: Expression; key: Expression }>
  | Value<'enumConstant', { enumType: string; name: string }>
  | Value<'enumValues', { enumType: string }>
  | Value<'enumValueOf', { enumType: string; name: Expression }>
  /** The argument, or the default, of a parameter that takes a block. */
  | Value<'block', { body: FunctionBody }>
  /** The argument for a parameter that is left to its default. */
  | Value<'omitted'>
  /** Whether the caller left out the parameter in `slot`. */
  | Value<'isOmitted', { slot: Slot }>
  | Mapping
  | Invoke
  | Call;

export type Store = Node<'store', { slot: Slot; value: Expression }>;

export interface Loop {
  /** Holds the element, or the count. */
  slot: Slot;
  /** Holds the element's position in the source or, where the elements are a map's keys, the key's value. */
  companion: { readonly slot: Slot; readonly holds: 'index' | 'value' } | null;
  reverse: boolean;
  body: readonly Statement[];
}

export type Range = Node<'range', Loop & { from: Expression; to: Expression }>;
export type Each = Node<'each', Loop & { source: Expression }>;

export type If = Node<
  'if',
  {
    test: Expression;
    then: readonly Statement[];
    otherwise: readonly Statement[];
    /** The variables that its branches assign, which the exception guardian clears if the test fails. */
    assigns: readonly { readonly slot: Slot; readonly type: Type }[];
  }
>;

export type Statement =
  /** Evaluates, and prints unless void. With `piecewise`, a concatenation prints as it goes. */
  | Node<'print', { value: Expression; piecewise: boolean }>
  | Node<'return', { value: Expression }>
  | Node<'break' | 'continue'>
  /** Runs the block in a parameter or, if `slot` is null, the one that follows the call. */
  | Node<'substitute', { slot: Slot | null }>
  | Store
  | If
  | Range
  | Each;

export interface Parameter {
  readonly name: string;
  readonly type: Type;
  readonly slot: Slot;
  /** The default is assigned by one of the first statements of the template's body. */
  readonly hasDefault: boolean;
}

export interface CheckedTemplate extends FunctionBody {
  readonly parameters: readonly Parameter[];
  readonly takesBlock: boolean;
  readonly returns: Type;
}
