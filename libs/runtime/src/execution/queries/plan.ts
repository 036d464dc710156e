import type { Budget } from '../budget';
import type { Render } from '../render';

// A plan is a template reduced to what decides which queries it runs, and with which arguments. The
// compiler emits it beside the template's code, so its shape is part of the release format.

/** A piece of a template's code that has no effect. `evaluate` takes the variables that `reads` names. */
export interface Computation {
  readonly reads: readonly string[];
  readonly evaluate: (render: Render, budget: Budget, ...values: unknown[]) => unknown;
}

/**
 * A computation, a block by its index in `bodies`, the name of a variable that holds a block, or null for a
 * value that only the render can know.
 */
export type Operand<Code = Computation> = Code | number | string | null;

export type FormatKind = 'nullText' | 'number' | 'date';

/** `Code` is how a computation is held: the compiler has it as text. */
export type Step<Code = Computation> =
  | { readonly kind: 'set'; readonly to: string; readonly value: Operand<Code> }
  | QueryStep<Code>
  | CallStep<Code>
  | { readonly kind: 'run'; readonly block: number | string }
  | {
      readonly kind: 'if';
      readonly test: Code | null;
      readonly then: readonly Step<Code>[];
      readonly otherwise: readonly Step<Code>[];
    }
  /** Repeats until a `break`. */
  | { readonly kind: 'loop'; readonly body: readonly Step<Code>[] }
  | { readonly kind: 'break' | 'continue' }
  /** The template changes these formats, so text that depends on them is not known from here on. */
  | { readonly kind: 'format'; readonly changes: readonly FormatKind[] }
  /** Something here may change an answer or end the page, so no later query may start before it. */
  | { readonly kind: 'stop' };

export interface QueryStep<Code = Computation> {
  readonly kind: 'query';
  readonly to: string;
  /** Null for a method, whose receiver is then the first of `args`. */
  readonly provider: string | null;
  readonly member: string;
  readonly async: boolean;
  /** Gives an array. */
  readonly args: Code;
}

export interface CallStep<Code = Computation> {
  readonly kind: 'call';
  /** Null if the result is not needed, or cannot be relied on. */
  readonly to: string | null;
  readonly template: string;
  /** One for each of the callee's `parameters`. */
  readonly args: readonly Operand<Code>[];
}

export interface Plan<Code = Computation> {
  /** The variable of each parameter, and then that of the `{ ... }` block. Null for one that is not needed. */
  readonly parameters: readonly (string | null)[];
  /** The template's own steps, and then those of each block that it writes. They share its variables. */
  readonly bodies: readonly (readonly Step<Code>[])[];
  readonly result: Code | null;
}

/**
 * Where a step is in a body: its index, after the index of each `loop` and `if` around it. That of an `if` is
 * followed by 0 for `then` or 1 for `otherwise`.
 */
export type StepPath = readonly number[];
