import type { DeclarationLocation } from '@samovar/runtime';
import ts from 'typescript';

// What the checker knows about a symbol or a type, in the terms that the reader asks in.

type Documented = ts.Symbol | ts.Signature;

const ABSENT = ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void;

export function placeOf(node: ts.Node | undefined): DeclarationLocation | undefined {
  return (
    node &&
    placeAt(node.getSourceFile(), (ts.getNameOfDeclaration(node as ts.Declaration) ?? node).getStart())
  );
}

export function placeAt(file: ts.SourceFile, position: number): DeclarationLocation {
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  return { file: file.fileName, line: line + 1, column: character + 1 };
}

export function fileOf(symbol: ts.Symbol | undefined): string | undefined {
  return symbol?.declarations?.[0]?.getSourceFile().fileName;
}

/** The name in the source, which a default export's symbol does not have. */
export function declaredName(symbol: ts.Symbol): string {
  const name = ts.getNameOfDeclaration(symbol.declarations?.[0]);
  return name && ts.isIdentifier(name) ? name.text : symbol.name;
}

export function docOf(item: Documented, checker: ts.TypeChecker): string | undefined {
  return plainText(item.getDocumentationComment(checker)) || undefined;
}

/** The text of each JSDoc tag of that name. */
export function tagsOf(item: Documented | undefined, name: string): string[] {
  return (item?.getJsDocTags() ?? []).filter((tag) => tag.name === name).map((tag) => plainText(tag.text));
}

function plainText(parts: ts.SymbolDisplayPart[] | undefined): string {
  const words = parts?.filter((part) => part.kind !== 'link');
  return ts.displayPartsToString(words).replaceAll('\r\n', '\n').trim();
}

export function isPublic(symbol: ts.Symbol): boolean {
  return (symbol.declarations ?? []).every(
    (declaration) =>
      !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier),
  );
}

export function partsOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** The members of a union, less `null` and `undefined`. */
export function presentPartsOf(type: ts.Type): ts.Type[] {
  return partsOf(type).filter((part) => !(part.flags & ABSENT));
}

export function includes(type: ts.Type, flags: ts.TypeFlags): boolean {
  return partsOf(type).some((part) => part.flags & flags);
}

export function hasObjectFlag(type: ts.Type, flags: ts.ObjectFlags): boolean {
  return Boolean(type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & flags);
}

/** `Page<T>` for `Page<Player>`, if the type is a class or an interface. */
export function nominalTypeOf(type: ts.Type): ts.InterfaceType | undefined {
  const target = hasObjectFlag(type, ts.ObjectFlags.Reference) ? (type as ts.TypeReference).target : type;
  return target.isClassOrInterface() ? target : undefined;
}

/** Without the `this` type, which the checker keeps after them. */
export function typeArgumentsOf(type: ts.Type, checker: ts.TypeChecker): readonly ts.Type[] {
  if (!hasObjectFlag(type, ts.ObjectFlags.Reference)) return [];
  const reference = type as ts.TypeReference;
  return checker.getTypeArguments(reference).slice(0, reference.target.typeParameters?.length ?? 0);
}

/** What a promise, or a union that has one, comes to. Undefined for any other type. */
export function promisedBy(type: ts.Type, checker: ts.TypeChecker): ts.Type | undefined {
  return partsOf(type).some((part) => isThenable(part, checker)) ? checker.getAwaitedType(type) : undefined;
}

export function isThenable(type: ts.Type, checker: ts.TypeChecker): boolean {
  const then = type.flags & ts.TypeFlags.TypeParameter ? undefined : type.getProperty('then');
  return then !== undefined && checker.getTypeOfSymbol(then).getCallSignatures().length > 0;
}
