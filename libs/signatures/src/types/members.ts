import type { Warning } from '@samovar/common';
import type { Callable, Member, Property } from '@samovar/runtime';
import ts from 'typescript';
import { type Origins, isIdentifier } from '../program/origins';
import { SignatureReader } from './callables';
import type { Scope } from './catalogue';
import { UnsupportedType, OBJECT } from './refs';
import { docOf, fileOf, isPublic, placeOf, promisedBy, tagsOf } from './symbols';
import type { Translator } from './translator';

export interface Members {
  readonly properties: Property[];
  readonly methods: Callable[];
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
    private readonly native: boolean,
  ) {
    this.signatures = new SignatureReader(checker, translator, native);
  }

  read(type: ts.Type, scope: Scope, options: MemberOptions = {}): Members {
    const members: Members = { properties: [], methods: [] };
    for (const symbol of type.getProperties()) {
      if (!this.isVisible(symbol, scope) || options.exclude?.has(symbol.name)) continue;
      const inner = { ...scope, name: `${scope.name}$${symbol.name}` };
      const memberType = this.checker.getTypeOfSymbol(symbol);
      // A method that may be missing has no signatures here, and so is reported as a function value.
      const signatures = memberType.getCallSignatures();
      for (const signature of signatures) {
        members.methods.push(
          ...this.attempt(symbol, scope, () => this.method(symbol, signature, inner, options)),
        );
      }
      if (signatures.length === 0 && !options.methodsOnly) {
        members.properties.push(
          ...this.attempt(symbol, scope, () => [this.property(symbol, memberType, inner, options)]),
        );
      }
    }
    return { ...members, methods: withoutRepeats(members.methods) };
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
    };
  }

  /** `own` is the overload, whose comment wins over that of the member as a whole. */
  private describe(symbol: ts.Symbol, own: ts.Symbol | ts.Signature, { provider }: MemberOptions): Member {
    const [alias] = this.native ? [...tagsOf(own, 'name'), ...tagsOf(symbol, 'name')] : [];
    const isMethod = symbol.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Function);
    return {
      name: alias ?? symbol.name,
      member: symbol.name,
      provider,
      native: this.native || undefined,
      doc: docOf(own, this.checker) ?? docOf(symbol, this.checker),
      deprecated: tagsOf(own, 'deprecated')[0] ?? (isMethod ? undefined : tagsOf(symbol, 'deprecated')[0]),
    };
  }

  private attempt<T>(symbol: ts.Symbol, scope: Scope, read: () => T[]): T[] {
    const unresolved = this.translator.unresolvedCount;
    try {
      const members = read();
      if (this.translator.unresolvedCount > unresolved) {
        this.warn(symbol, scope, 'uses a type that cannot be found, which templates see as Object');
      }
      return members;
    } catch (error) {
      if (!(error instanceof UnsupportedType)) throw error;
      this.warn(symbol, scope, `is hidden from templates: ${error.message}`);
      return [];
    }
  }

  /** Warns of a member that was left out, but only if it is in code that the site's author can change. */
  private warn(symbol: ts.Symbol, scope: Scope, problem: string): void {
    const place = placeOf(symbol.declarations?.[0]);
    if (scope.origin !== 'own' || (place && this.origins.of(place.file) === 'package')) return;
    this.warnings.push({ message: `"${symbol.name}" ${problem}`, place });
  }
}

/** Overloads that TypeScript tells apart may be one in Tea, as those on string literals are. The first wins. */
function withoutRepeats(methods: readonly Callable[]): Callable[] {
  const seen = new Map<string, Callable>();
  for (const method of methods) {
    const key = JSON.stringify([
      method.name,
      method.parameters.map(({ type }) => type),
      method.varargs,
      method.block,
    ]);
    const earlier = seen.get(key);
    if (!earlier) seen.set(key, method);
    else if (!method.native && JSON.stringify(earlier.returns) !== JSON.stringify(method.returns)) {
      // A template cannot choose between the two overloads, so the result is declared as `Object`.
      seen.set(key, { ...earlier, returns: OBJECT, async: earlier.async ?? method.async });
    }
  }
  return [...seen.values()];
}
