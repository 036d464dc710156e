import type { TypeRef } from '@samovar/runtime';
import type { Span } from '../diagnostics/source-text';
import type * as syntax from '../parse/syntax';
import type { Operation } from '../types/environment';
import type { Type } from '../types/type';
import type { Context } from './context';
import type { Binding, Scope } from './scope';

/**
 * Is told what the checker finds out about the syntax tree, which a compile does not keep. A loop may be checked
 * several times, and then the last report counts.
 */
export interface Observer {
  begin(context: Context): void;
  /** `scope` has the variables before the statement, and changes later. */
  statement(node: syntax.Statement, scope: Scope): void;
  expression(node: syntax.Expression, type: Type): void;
  /** `place` is the assignment, the loop or the parameter's name. */
  assignment(place: Span, binding: Binding): void;
  /** Both branches of an `if` have assigned a variable of one name, which makes the two one variable. */
  merge(a: Binding, b: Binding): void;
  overload(name: syntax.Name, operation: Operation): void;
  typeName(name: syntax.Name, type: TypeRef): void;
  /** What stands before the dot of `node` is this type, or the application of this name. */
  qualifier(node: syntax.Member, meaning: TypeRef | string): void;
}
