import { type SiteConfig, listSettings } from '@samovar/config';
import { OperationError, type Services } from '@samovar/publishing';
import {
  type ApplicationDeclaration,
  type Callable,
  Hierarchy,
  type Property,
  type TypeDeclaration,
  type TypeRef,
} from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { builtinDeclarations } from '@samovar/signatures';
import { overloadsOf, showCallable, showProperty } from '../code/members';
import { prose } from '../code/pieces';
import { typePieces } from '../code/signatures';
import { Usage } from '../code/usage';
import { listingOf, searchFor } from '../listing';
import type { CatalogueFunctions, ShownApplication, ShownFunction, ShownType } from '../views/catalogue';
import type { Piece, ShownMember } from '../views/code';
import type { Listing } from '../views/lists';

export class Catalogue implements CatalogueFunctions {
  constructor(private readonly services: Services) {}

  async findFunctions(
    query: string | null,
    application: string | null,
    part: int | null,
  ): Promise<Listing<ShownFunction>> {
    const applications = (await this.applications()).filter(
      ({ name }) => !application || name === application,
    );
    return listingOf(await this.functionsOf(applications, query), part, (shown) => shown);
  }

  async findUnusedFunctions(query: string | null): Promise<ShownFunction[]> {
    const functions = await this.functionsOf((await this.applications()).filter(isOwn), query);
    return functions.filter(({ users }) => users === 0);
  }

  async findApplications(query: string | null): Promise<ShownApplication[]> {
    const matches = searchFor(query);
    const { site } = await this.services.compiles.describe();
    return (await this.applications())
      .filter(({ name, doc, functions }) => matches(name, doc, ...functions.map((each) => each.name)))
      .map((application) => showApplication(application, site));
  }

  async getApplicationNames(): Promise<string[]> {
    return (await this.applications()).map(({ name }) => name);
  }

  async getType(name: string): Promise<ShownType> {
    const { declarations } = await this.services.compiles.describe();
    const type = new Hierarchy(declarations.types).get(name);
    if (!type) throw new OperationError('unknown', `there is no type "${name}"`);
    return showType(type);
  }

  /** Lists the applications, with the site's own before the built-in ones. */
  private async applications(): Promise<ApplicationDeclaration[]> {
    const { declarations } = await this.services.compiles.describe();
    return declarations.applications.toSorted((a, b) => +isOwn(b) - +isOwn(a));
  }

  /** Lists functions whose names match before those whose documentation does. */
  private async functionsOf(
    applications: readonly ApplicationDeclaration[],
    query: string | null,
  ): Promise<ShownFunction[]> {
    const usage = Usage.of(await this.services.history.snapshot());
    const matches = searchFor(query);
    const all = applications.flatMap(({ name: application, functions }) =>
      overloadsOf(functions).map((overloads) => {
        const name = `${application}.${overloads[0]!.name}`;
        return { application, name, member: showCallable(overloads), users: usage.usersOf(name).length };
      }),
    );
    const textOf = (pieces: readonly Piece[]): string => pieces.map(({ text }) => text).join('');
    const named = all.filter(({ name }) => matches(`${name}(`));
    const described = all.filter(({ name, member }) =>
      matches(name, ...[member.doc, ...member.signatures].map(textOf)),
    );
    return [...new Set([...named, ...described])];
  }
}

function isOwn({ name, functions }: ApplicationDeclaration): boolean {
  const isBuiltIn = builtinDeclarations().applications.some((builtin) => builtin.name === name);
  return !isBuiltIn && functions.every(({ provider }) => provider?.startsWith('application:'));
}

function showApplication(application: ApplicationDeclaration, site: SiteConfig): ShownApplication {
  const { name, doc, functions } = application;
  const classesOf = (type: TypeRef): string[] => {
    if (type.kind === 'array') return classesOf(type.element);
    return type.kind === 'class' ? [type.name, ...(type.args ?? []).flatMap(classesOf)] : [];
  };
  const returned = new Set(functions.flatMap(({ returns }) => classesOf(returns)));
  const prefixes = [`applications.${name}.`, `applications.${name}-`];
  return {
    name,
    isOwn: isOwn(application),
    doc: prose(doc),
    functions: new Set(functions.map((each) => each.name)).size,
    types: [...returned].sort().map((type) => typePieces({ kind: 'class', name: type })),
    settings: listSettings(site).filter(({ key }) => prefixes.some((prefix) => key.startsWith(prefix))),
  };
}

function showType(type: TypeDeclaration): ShownType {
  const { name, kind, doc, typeParameters, supertypes = [], constants = [] } = type;
  const properties = (all: readonly Property[] = []): ShownMember[] =>
    all.map((each) => showProperty(each, typeParameters));
  const methods = (all: readonly Callable[] = []): ShownMember[] =>
    overloadsOf(all).map((overloads) => showCallable(overloads, typeParameters));
  return {
    name: typeParameters?.length ? `${name}<${typeParameters.join(', ')}>` : name,
    kind,
    doc: prose(doc),
    supertypes: supertypes.map((supertype) => typePieces(supertype, typeParameters)),
    constants: constants.map((constant) => constant.name),
    properties: properties(type.properties),
    methods: methods(type.methods),
    statics: [...properties(type.staticProperties), ...methods(type.staticMethods)],
  };
}
