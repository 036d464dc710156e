import ts from 'typescript';

/** The types in a plain object that is used as a map. */
interface Entries {
  readonly keys: readonly ts.Type[];
  readonly value: ts.Type;
}

/** Where the checker keeps the type of a mapped property's key. It has no public way to ask. */
type MappedProperty = ts.Symbol & { readonly links?: { readonly nameType?: ts.Type } };

/** The key and value types of a type that has only index signatures, such as `Record<string, T>`. */
export function indexEntriesOf(type: ts.Type, checker: ts.TypeChecker): Entries | undefined {
  if (type.getProperties().length > 0) return undefined;
  const indexes = checker
    .getIndexInfosOfType(type)
    .filter(({ keyType }) => !(keyType.flags & ts.TypeFlags.ESSymbolLike));
  const index = indexes.find(({ keyType }) => keyType.flags & ts.TypeFlags.String) ?? indexes[0];
  return index && { keys: [index.keyType], value: index.type };
}

/** The key and value types of a type that maps fixed keys to one type, such as `Record<Colour, T>`. */
export function mappedEntriesOf(type: ts.Type, checker: ts.TypeChecker): Entries | undefined {
  const properties: MappedProperty[] = type.getProperties();
  // The keys of a `Record` are declared nowhere, unlike those that `Pick` or `Partial` take from a bean.
  if (properties.some(({ declarations }) => declarations?.length)) return undefined;
  const [value, ...others] = new Set(properties.map((property) => checker.getTypeOfSymbol(property)));
  const keys = properties.map(({ links }) => links?.nameType ?? checker.getStringType());
  return value && others.length === 0 ? { keys, value } : undefined;
}
