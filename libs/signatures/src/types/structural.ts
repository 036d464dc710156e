import type { TypeRef } from '@samovar/runtime';
import type ts from 'typescript';
import type { Catalogue, Entry } from './catalogue';
import type { Members } from './members';
import { classRef } from './refs';
import { ancestryOf } from './unions';

/**
 * TypeScript lets any type of the right shape stand for an interface; Tea asks for a supertype. So
 * each interface that a parameter names becomes a supertype of the site's types that fit it.
 */
export function addStructuralSupertypes(
  catalogue: Catalogue,
  candidates: readonly Entry[],
  members: readonly Members[],
  checker: ts.TypeChecker,
): void {
  const parameters = members.flatMap(({ methods }) => methods).flatMap(({ parameters }) => parameters);
  const wanted = new Set(parameters.flatMap(({ type }) => namesIn(type)));
  const beans = candidates.filter(
    ({ origin, kind, variables }) => origin === 'own' && kind !== 'enum' && variables.length === 0,
  );
  const extendsAlready = (subtype: string, supertype: string): boolean =>
    ancestryOf(classRef(subtype), catalogue.supertypesOf).some(({ name }) => name === supertype);

  for (const target of beans.filter(({ name, kind }) => kind === 'interface' && wanted.has(name))) {
    for (const bean of beans) {
      if (extendsAlready(bean.name, target.name) || extendsAlready(target.name, bean.name)) continue;
      if (checker.isTypeAssignableTo(bean.type, target.type)) bean.supertypes.push(classRef(target.name));
    }
  }
}

function namesIn(type: TypeRef): string[] {
  return type.kind === 'class' ? [type.name, ...(type.args ?? []).flatMap(namesIn)] : [];
}
