import type { Warning } from '@samovar/common';
import { type Callable, type Member, type Property, type TypeRef, either, typeKey } from '@samovar/runtime';
import ts from 'typescript';
import { type Origins, isIdentifier } from '../program/origins';
import type { Bounds } from './bounds';
import { SignatureReader } from './callables';
import type { Scope } from './catalogue';
import { UnsupportedType, OBJECT } from './refs';
import { docOf, fileOf, includes, isPublic, placeOf, promisedBy, tagsOf } from './symbols';
import type { Translator } from './translator';

export interface Members {
  readonly properties: Property[];
  readonly methods: Callable[];
  /** False if some were too costly to read. */
  isWhole: boolean;
}

export interface MemberOptions {
  readonly provider?: string;
  /** The methods take the value that they belong to as a first parameter. */
  readonly receiver?: boolean;
  readonly methodsOnly?: boolean;
  readonly exclude?: ReadonlySet<string>;
}

/**
 * Members hidden from templates, because they would give access to undeclared objects or the language
 * defines them itself.
 */
const UNREACHABLE = /^(constructor|prototype|__.*)$/;

/** Reads the public members of a type, leaving out and reporting those that Tea cannot express. */
export class MemberReader {
  readonly warnings: Warning[] = [];
  private readonly signatures: SignatureReader;

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly origins: Origins,
    private readonly translator: Translator,
    private readonly bounds: Bounds,
    private readonly native: boolean,
  ) {
    this.signatures = new SignatureReader(checker, translator, native);
  }

  read(type: ts.Type, scope: Scope, options: MemberOptions = {}): Members {
    const members: Members = { properties: [], methods: [], isWhole: true };
    for (const symbol of type.getProperties()) {
      if (!this.isVisible(symbol, scope) || options.exclude?.has(symbol.name)) continue;
      const add = (): void => this.add(members, symbol, scope, options);
      // A provider's members were asked for by name, so they are read whatever they cost.
      if (options.provider) add();
      else if (!this.bounds.readMember(symbol, (symbol.flags & ts.SymbolFlags.Method) !== 0, add))
        members.isWhole = false;
    }
    return { ...members, methods: withoutRepeats(members.methods) };
  }

  private add(
    { methods, properties }: Members,
    symbol: ts.Symbol,
    scope: Scope,
    options: MemberOptions,
  ): void {
    const inner = { ...scope, name: `${scope.name}$${symbol.name}`, source: scope.source ?? symbol };
    const type = this.checker.getTypeOfSymbol(symbol);
    // A method that may be missing has no signatures here, and so is reported as a function value.
    const signatures = type.getCallSignatures();
    for (const signature of signatures)
      methods.push(...this.attempt(symbol, scope, () => this.method(symbol, signature, inner, options)));
    if (signatures.length === 0 && !options.methodsOnly)
      properties.push(...this.attempt(symbol, scope, () => [this.property(symbol, type, inner, options)]));
  }

  private isVisible(symbol: ts.Symbol, scope: Scope): boolean {
    const { name, flags } = symbol;
    if (!isIdentifier(name) || UNREACHABLE.test(name) || !isPublic(symbol)) return false;
    if (flags & ts.SymbolFlags.SetAccessor && !(flags & ts.SymbolFlags.GetAccessor)) return false;
    if (tagsOf(symbol, 'internal').length > 0) return false;
    if (scope.origin !== 'own' && name.startsWith('_')) return false;
    // What is inherited from `Map` or `EventEmitter` belongs to that supertype.
    const file = fileOf(symbol);
    return scope.origin === 'platform' || file === undefined || this.origins.of(file) !== 'platform';
  }

  private method(
    symbol: ts.Symbol,
    signature: ts.Signature,
    scope: Scope,
    options: MemberOptions,
  ): Callable[] {
    const member = this.describe(symbol, signature, options);
    const overloads = this.signatures.overloads(signature, scope, options.receiver ? 1 : 0);
    return overloads.map((overload) => ({ ...member, ...overload }));
  }

  private property(symbol: ts.Symbol, type: ts.Type, scope: Scope, options: MemberOptions): Property {
    const promised = promisedBy(type, this.checker);
    return {
      ...this.describe(symbol, symbol, options),
      type: this.translator.value(promised ?? type, scope),
      async: promised && 'always',
      optional: symbol.flags & ts.SymbolFlags.Optional ? true : undefined,
      absent: includes(type, ts.TypeFlags.Null)
        ? 'null'
        : includes(type, ts.TypeFlags.Undefined)
          ? 'undefined'
          : undefined,
    };
  }

  /** `own` is the overload, whose comment wins over that of the member as a whole. */
  private describe(symbol: ts.Symbol, own: ts.Symbol | ts.Signature, { provider }: MemberOptions): Member {
    const [alias] = this.native ? [...tagsOf(own, 'name'), ...tagsOf(symbol, 'name')] : [];
    const isMethod = symbol.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Function);
    const has = (tag: string): true | undefined =>
      [own, symbol].some((each) => tagsOf(each, tag).length > 0) || undefined;
    return {
      name: alias ?? symbol.name,
      member: symbol.name,
      provider,
      native: this.native || undefined,
      doc: docOf(own, this.checker) ?? docOf(symbol, this.checker),
      deprecated: tagsOf(own, 'deprecated')[0] ?? (isMethod ? undefined : tagsOf(symbol, 'deprecated')[0]),
      query: this.native ? undefined : has('query'),
      yields: this.native ? has('yields') : undefined,
      location: this.origins.locate(
        placeOf(('declaration' in own && own.declaration) || symbol.declarations?.[0]),
      ),
    };
  }

  private attempt<T>(symbol: ts.Symbol, scope: Scope, read: () => T[]): T[] {
    const unresolved = this.translator.unresolvedCount;
    try {
      const members = read();
      if (this.translator.unresolvedCount > unresolved) {
        this.warn(symbol, scope, () => 'uses a type that cannot be found, which templates see as Object');
      }
      return members;
    } catch (error) {
      if (!(error instanceof UnsupportedType)) throw error;
      this.warn(symbol, scope, () => `is hidden from templates: ${error.explain()}`);
      return [];
    }
  }

  /** Warns of a member that was left out, but only if it is in code that the site's author can change. */
  private warn(symbol: ts.Symbol, scope: Scope, problem: () => string): void {
    const place = placeOf(symbol.declarations?.[0]);
    if (scope.origin !== 'own' || (place && this.origins.of(place.file) === 'package')) return;
    this.warnings.push({ message: `"${symbol.name}" ${problem()}`, place });
  }
}

/** Overloads that TypeScript tells apart may be one in Tea, as those on string literals are. The first wins. */
function withoutRepeats(methods: readonly Callable[]): Callable[] {
  const seen = new Map<string, Callable>();
  for (const method of methods) {
    const key = JSON.stringify([
      method.name,
      method.parameters.map(({ type }) => typeKey(type)),
      method.varargs,
      method.block,
    ]);
    const earlier = seen.get(key);
    if (!earlier) seen.set(key, method);
    else if (!method.native) seen.set(key, joined(earlier, method));
  }
  return [...seen.values()];
}

function joined(first: Callable, second: Callable): Callable {
  const both = (a: TypeRef, b: TypeRef): TypeRef => either(a, [a, b]);
  const parameters = first.parameters.map((parameter, i) => ({
    ...parameter,
    type: both(parameter.type, second.parameters[i]!.type),
  }));
  // A template cannot choose between the two overloads, so results that differ are declared as `Object`.
  return typeKey(first.returns) === typeKey(second.returns)
    ? { ...first, parameters, returns: both(first.returns, second.returns) }
    : { ...first, parameters, returns: OBJECT, async: first.async ?? second.async };
}
