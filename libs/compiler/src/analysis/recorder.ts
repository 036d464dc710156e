import type { TypeRef } from '@samovar/runtime';
import type { Context } from '../check/context';
import type { Observer } from '../check/observer';
import type { Binding, Scope } from '../check/scope';
import type { Span } from '../diagnostics/source-text';
import type { SyntaxNode } from '../parse/children';
import type * as syntax from '../parse/syntax';
import type { Operation } from '../types/environment';
import type { Type } from '../types/type';

/** Keeps what the checker finds, by the nodes of the syntax tree. */
export class Recorder implements Observer {
  /** Undefined if the template has no header, so that nothing was checked. */
  context?: Context;
  readonly scopes = new Map<SyntaxNode, Scope>();
  readonly types = new Map<SyntaxNode, Type>();
  readonly overloads = new Map<syntax.Name, Operation>();
  readonly typeNames = new Map<syntax.Name, TypeRef>();
  readonly qualifiers = new Map<syntax.Member, TypeRef | string>();
  /** The starts of the variables that were read, which tells whether `key` in `call f(key: 1)` is one. */
  readonly reads = new Set<number>();
  private readonly assignments = new Map<string, Binding>();
  /** For a variable that was merged into another, that other one. */
  private readonly merged = new Map<string, string>();

  begin(context: Context): void {
    this.context = context;
  }

  statement(node: syntax.Statement, scope: Scope): void {
    this.scopes.set(node, new Map(scope));
  }

  expression(node: syntax.Expression, type: Type): void {
    this.types.set(node, type);
    if (node.kind === 'variable') this.reads.add(node.start);
  }

  assignment(place: Span, binding: Binding): void {
    this.assignments.set(keyOf(binding.name, place), binding);
  }

  merge(a: Binding, b: Binding): void {
    const [kept, other] = [this.identify(a), this.identify(b)];
    if (kept !== other) this.merged.set(other, kept);
  }

  overload(name: syntax.Name, operation: Operation): void {
    this.overloads.set(name, operation);
  }

  typeName(name: syntax.Name, type: TypeRef): void {
    this.typeNames.set(name, type);
  }

  qualifier(node: syntax.Member, meaning: TypeRef | string): void {
    this.qualifiers.set(node, meaning);
  }

  assignedAt(place: Span, name: string): Binding | undefined {
    return this.assignments.get(keyOf(name, place));
  }

  /** The same for all the bindings of one variable, and different for two loops that both use `i`. */
  identify({ name, origin }: Binding): string {
    let id = keyOf(name, origin);
    while (this.merged.has(id)) id = this.merged.get(id)!;
    return id;
  }
}

function keyOf(name: string, { start }: Span): string {
  return `${name} ${start}`;
}
