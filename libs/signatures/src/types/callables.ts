import type { Callable, Parameter } from '@samovar/runtime';
import ts from 'typescript';
import { isIdentifier } from '../program/origins';
import type { Scope } from './catalogue';
import { UnsupportedType, boxed } from './refs';
import { docOf, includes, presentPartsOf, promisedBy, tagsOf } from './symbols';
import type { Translator } from './translator';

export type Overload = Pick<
  Callable,
  'parameters' | 'varargs' | 'block' | 'returns' | 'async' | 'typeParameters' | 'receiver'
>;

interface Slot {
  readonly symbol: ts.Symbol;
  readonly type: ts.Type;
  readonly optional: boolean;
  readonly rest: boolean;
}

/** Reads the overloads that one TypeScript signature stands for. */
export class SignatureReader {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly translator: Translator,
    private readonly native: boolean,
  ) {}

  /**
   * One overload for each number of arguments that the signature takes, shortest first.
   * @param skip how many leading parameters a template does not write
   * @throws UnsupportedType
   */
  overloads(signature: ts.Signature, outer: Scope, skip: number): Overload[] {
    const typeParameters = signature.typeParameters?.map(({ symbol }) => symbol.name);
    const scope = typeParameters ? { ...outer, isInGenericFunction: true } : outer;
    const slots = signature.parameters.slice(skip).map((symbol) => this.slotOf(symbol));
    const [self] = skip > 0 && typeParameters ? signature.parameters : [];
    const receiver = self && this.parameter(this.slotOf(self), 0, scope).type;
    const outcome = { ...this.outcome(signature, scope), typeParameters, receiver };
    const overloads: Overload[] = [];
    const parameters: Parameter[] = [];

    for (const [index, slot] of slots.entries()) {
      if (slot.optional) overloads.push({ parameters: [...parameters], ...outcome });
      if (index === slots.length - 1 && !slot.rest && this.translator.isBlock(slot.type)) {
        return [...overloads, { parameters, block: true, ...outcome }];
      }
      try {
        parameters.push(this.parameter(slot, index, scope));
      } catch (error) {
        // The shorter forms can still be called.
        if (error instanceof UnsupportedType && slot.optional) return overloads;
        throw error;
      }
    }
    return [...overloads, { parameters, ...(slots.at(-1)?.rest && { varargs: true }), ...outcome }];
  }

  private slotOf(symbol: ts.Symbol): Slot {
    const declaration = symbol.valueDeclaration;
    const written = declaration !== undefined && ts.isParameter(declaration);
    return {
      symbol,
      type: this.checker.getTypeOfSymbol(symbol),
      optional: written && this.checker.isOptionalParameter(declaration) && !ts.isRestParameter(declaration),
      rest: written && ts.isRestParameter(declaration),
    };
  }

  private outcome(signature: ts.Signature, scope: Scope): Pick<Overload, 'returns' | 'async'> {
    const declared = signature.getReturnType();
    const promised = promisedBy(declared, this.checker);
    const returns = this.translator.result(promised ?? declared, scope);
    if (this.native && tagsOf(signature, 'followsBlock').length > 0) return { returns, async: 'with-block' };
    return promised ? { returns, async: 'always' } : { returns };
  }

  private parameter(slot: Slot, index: number, scope: Scope): Parameter {
    // The checker calls a destructured parameter `__0`.
    const written = isIdentifier(slot.symbol.name) && !/^__\d+$/.test(slot.symbol.name);
    const name = written ? slot.symbol.name : `arg${index + 1}`;
    const declared = slot.rest ? this.elementOf(slot.type) : slot.type;
    const absent = this.absenceOf(declared, slot.optional);
    const present =
      absent || presentPartsOf(declared).length === 0 ? declared : declared.getNonNullableType();
    const type = this.translator.argument(slot.optional ? present : declared, {
      ...scope,
      name: `${scope.name}$${name}`,
    });
    return { name, type: absent ? boxed(type) : type, absent, doc: docOf(slot.symbol, this.checker) };
  }

  private elementOf(rest: ts.Type): ts.Type {
    const element = this.checker.isTupleType(rest)
      ? undefined
      : this.checker.getApparentType(rest).getNumberIndexType();
    if (element) return element;
    if (rest.flags & ts.TypeFlags.Any) return rest;
    throw new UnsupportedType(() => 'a rest parameter must be an array');
  }

  private absenceOf(type: ts.Type, optional: boolean): Parameter['absent'] {
    const bound = type.isTypeParameter() ? (type.getConstraint() ?? this.checker.getUnknownType()) : type;
    if (includes(bound, ts.TypeFlags.Null | ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return 'null';
    // A built-in's optional parameter stands for a pair of Java overloads, neither of which takes null.
    if (optional) return this.native ? undefined : 'undefined';
    return includes(bound, ts.TypeFlags.Undefined) ? 'undefined' : undefined;
  }
}
