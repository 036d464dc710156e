import type { Literal, PrimitiveName, TypeRef } from '@samovar/runtime';
import ts from 'typescript';
import { STRING, primitive } from './refs';

const NUMBER_KINDS: readonly PrimitiveName[] = ['int', 'float', 'double', 'byte'];

/** The Tea type of a string, number or boolean, be it a literal, branded or tagged. */
export function scalarOf(type: ts.Type): TypeRef | undefined {
  const flags = (type.isIntersection() ? type.types : [type]).reduce((all, part) => all | part.flags, 0);
  if (flags & ts.TypeFlags.StringLike) return STRING;
  if (flags & ts.TypeFlags.BooleanLike) return primitive('boolean');
  if (flags & ts.TypeFlags.BigIntLike) return primitive('long');
  if (!(flags & ts.TypeFlags.NumberLike)) return undefined;
  return primitive(NUMBER_KINDS.find((kind) => type.getProperty(`__${kind}`)) ?? 'number');
}

/** The one value of a literal type or of an enum's member. */
export function literalOf(type: ts.Type, checker: ts.TypeChecker): Literal | undefined {
  if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
  return type.flags & ts.TypeFlags.BooleanLiteral ? checker.typeToString(type) === 'true' : undefined;
}

/** The enum that a type is, or is a member of. */
export function enumOf(type: ts.Type, checker: ts.TypeChecker): ts.Symbol | undefined {
  const declaration = type.flags & ts.TypeFlags.EnumLike ? type.getSymbol()?.declarations?.[0] : undefined;
  if (!declaration) return undefined;
  return ts.isEnumMember(declaration) ? checker.getSymbolAtLocation(declaration.parent.name) : type.symbol;
}
