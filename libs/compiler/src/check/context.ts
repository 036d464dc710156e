import type { TemplateSignature, TypeRef } from '@samovar/runtime';
import type { DiagnosticCode } from '../diagnostics/catalogue';
import type { Reporter } from '../diagnostics/diagnostic';
import type { Span } from '../diagnostics/source-text';
import { AbandonFile } from '../parse/cursor';
import type * as syntax from '../parse/syntax';
import type { Environment } from '../types/environment';
import { type Type, UNKNOWN, isDeclarable } from '../types/type';
import type { TypeSystem } from '../types/type-system';
import { type Facts, NO_FACTS, narrowed, pathOf } from './facts';
import type { Observer } from './observer';
import { Frame, type Narrowing, type Scope } from './scope';
import type { Expression, FunctionBody, Statement } from './typed-tree';

export interface Callee {
  readonly name: string;
  readonly signature: TemplateSignature;
  /** Which part of the signature is unknown, because it is still being inferred or has an error. */
  readonly unknown: 'nothing' | 'result' | 'everything';
}

/** What the checker needs to know of the site around a template. */
export interface SiteScope {
  readonly environment: Environment;
  /** The packages that every template imports. */
  readonly imports: readonly string[];
  readonly strict: boolean;
  callee(written: string): Callee | undefined;
  /** Every name that a `call` here could have used. */
  callableNames(): Iterable<string>;
}

/** A loop body or block, as the statements inside it see it. */
export interface Repetition {
  readonly isLoop: boolean;
  /** The variables at the start of each pass. A pass must leave them with the same types. */
  readonly entry: Scope;
  /** How many narrowings were in force outside it. */
  readonly outerNarrowings: number;
  /** The variables at each place where a pass can end. */
  readonly exits: Scope[];
}

export type CheckBody = (context: Context, statements: readonly syntax.Statement[]) => Statement[];

/** The state of checking one template. The two callbacks let each construct live in its own file. */
export class Context {
  readonly environment: Environment;
  readonly types: TypeSystem;
  frame = new Frame();
  scope: Scope = new Map();
  repetition: Repetition | null = null;
  /** The types to which the blocks in the present statement need its variables promoted. */
  promotions = new Map<string, Type>();
  /** What each statement last needed, so that nested loops are not checked exponentially often. */
  readonly knownPromotions = new Map<syntax.Statement, Map<string, Type>>();
  /** What `isa` has narrowed in the branches around the present statement, outermost first. */
  readonly narrowed: Narrowing[] = [];
  /** What the tests around the present statement have shown. */
  facts: Facts = NO_FACTS;
  /** The type of each expression that a test could narrow, as it was last checked. */
  readonly refinedTypes = new Map<syntax.Expression, TypeRef>();
  /** The template's last statement, if its value may be for a caller to keep and not to print. */
  result: syntax.Statement | undefined;
  /** Counts the statements checked, second and later passes included. */
  effort = 0;

  constructor(
    readonly site: SiteScope,
    readonly header: syntax.Header,
    readonly reporter: Reporter,
    private readonly checkers: {
      expression(context: Context, node: syntax.Expression): Expression;
      block(context: Context, node: syntax.Body): FunctionBody;
    },
    readonly observer?: Observer,
  ) {
    this.environment = site.environment;
    this.types = site.environment.types;
  }

  /** Checks an expression that may be void. */
  expression(node: syntax.Expression): Expression {
    const checked = this.checkers.expression(this, node);
    const path = this.facts.size > 0 ? pathOf(node) : undefined;
    const type = narrowed(checked.type, path && this.facts.get(path.key));
    if (isDeclarable(type) && type.refinement) this.refinedTypes.set(node, type);
    else if (this.refinedTypes.size > 0) this.refinedTypes.delete(node);
    this.observer?.expression(node, type);
    return type === checked.type ? checked : { ...checked, type };
  }

  value(node: syntax.Expression): Expression {
    const checked = this.expression(node);
    if (checked.type.kind !== 'void') return checked;
    const message =
      checked.kind === 'call'
        ? `Template \`${checked.template}\` gives no value: only one that ends in an expression, with no \`;\`, does. To get what it prints, write \`capture() { call ... }\`.`
        : 'This gives no value, so it can only be a statement.';
    return this.error('void-value', node, message);
  }

  /** Checks code that runs only where `facts` hold. */
  assuming<T>(facts: Facts, check: () => T): T {
    const outer = this.facts;
    this.facts = facts;
    const result = check();
    this.facts = outer;
    return result;
  }

  block(node: syntax.Body | null): FunctionBody | null {
    return node && this.checkers.block(this, node);
  }

  /** Reports an error, and gives an expression that causes no further ones. */
  error(code: DiagnosticCode, span: Span, message: string): Expression {
    this.reporter.report(code, span, message);
    if (this.reporter.isFull) throw new AbandonFile();
    return invalid(span);
  }
}

export function invalid(span: Span): Expression {
  return { kind: 'invalid', type: UNKNOWN, span };
}

export function isUnknown(...expressions: readonly Expression[]): boolean {
  return expressions.some(({ type }) => type.kind === 'unknown');
}
