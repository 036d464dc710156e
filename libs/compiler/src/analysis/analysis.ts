import type { Literal, TypeRef } from '@samovar/runtime';
import { check } from '../check/checker';
import type { Callee, SiteScope } from '../check/context';
import { functionsNamed } from '../check/invocations';
import { membersLike } from '../check/literals';
import type { Binding } from '../check/scope';
import { visibleTypeNames } from '../check/type-names';
import { hasMember, propertyNames } from '../check/unknown-members';
import { Reporter } from '../diagnostics/diagnostic';
import type { SyntaxNode } from '../parse/children';
import { type TemplateSyntax, readSyntax } from '../parse/read-syntax';
import type * as syntax from '../parse/syntax';
import type { Environment, Members, Operation } from '../types/environment';
import { type Type, classNameOf, isDeclarable, refinementOf } from '../types/type';
import { type Occurrence, findOccurrences } from './occurrences';
import { Recorder } from './recorder';

/** What may follow a dot. */
export interface MemberList extends Members {
  /** An enum's constants. */
  readonly constants: readonly string[];
  /** Whether the language gives the value a `length`. */
  readonly hasLength: boolean;
}

const NO_MEMBERS: MemberList = { methods: new Map(), properties: new Map(), constants: [], hasLength: false };

/** One template with the types and scopes that the checker found in it, for an editor to ask about. */
export class Analysis {
  readonly syntax: TemplateSyntax;
  /** Whether the checker came to the end. It gives up on a template with no header or with very many errors. */
  readonly isComplete: boolean;
  private readonly recorded = new Recorder();
  private found?: readonly Occurrence[];

  constructor(
    readonly name: string,
    text: string,
    private readonly site: SiteScope,
  ) {
    this.syntax = readSyntax(name, text, { tolerant: true });
    const { header, statements } = this.syntax.tree;
    const reporter = new Reporter('', this.syntax.source);
    this.isComplete = header !== null && check(header, statements, site, reporter, this.recorded) !== null;
  }

  get environment(): Environment {
    return this.site.environment;
  }

  /** Every name whose meaning is known, in the order of the source. */
  get occurrences(): readonly Occurrence[] {
    return (this.found ??= findOccurrences(this, this.recorded));
  }

  typeOf(node: SyntaxNode): Type | undefined {
    return this.recorded.types.get(node);
  }

  /** The type that `define` or `as` has fixed for the variable that is assigned. */
  declaredTypeAt(node: syntax.Assignment): Type | undefined {
    return this.recorded.assignedAt(node, node.name.text)?.declared ?? undefined;
  }

  /** The variables that the last node of `path` can read. */
  variablesAt(path: readonly SyntaxNode[]): ReadonlyMap<string, Binding> {
    const { scopes } = this.recorded;
    const statement = path.findLast((node) => scopes.has(node));
    if (statement) return scopes.get(statement)!;
    // A default sees the parameters before its own.
    const parameters = this.syntax.tree.header?.parameters ?? [];
    const own = parameters.findIndex(({ defaultValue }) => defaultValue === path[0]);
    return new Map(
      parameters.slice(0, Math.max(0, own)).flatMap(({ name }) => {
        const binding = this.recorded.assignedAt(name, name.text);
        return binding ? [[name.text, binding] as const] : [];
      }),
    );
  }

  callee(written: string): Callee | undefined {
    return this.site.callee(written);
  }

  /** Every name that a `call` here could use. */
  callableNames(): Iterable<string> {
    return this.site.callableNames();
  }

  typeNames(): string[] {
    return this.recorded.context ? visibleTypeNames(this.recorded.context) : [];
  }

  /** The strings that a place of this type can hold, if there is an end to them. */
  literalsOf(type: Type): readonly Literal[] {
    const { context } = this.recorded;
    return (context && isDeclarable(type) && membersLike(context, '', type)) || [];
  }

  /** All that could stand in the place of a member's name. */
  membersAt(node: syntax.Member): MemberList {
    const { environment } = this;
    const { types } = environment;
    const qualifier = this.recorded.qualifiers.get(node);
    if (typeof qualifier === 'string')
      return { ...NO_MEMBERS, methods: environment.applications.get(qualifier)! };
    if (qualifier) {
      const { constants = [] } = types.hierarchy.get(classNameOf(qualifier)) ?? {};
      return {
        ...NO_MEMBERS,
        ...environment.statics(qualifier),
        constants: constants.map(({ name }) => name),
      };
    }
    const target = this.typeOf(node.target);
    if (!target || !isDeclarable(target) || target.kind === 'void') return NO_MEMBERS;
    const exact = refinementOf(target).cases?.[0] ?? target;
    const receiver = node.step === '*.' ? (types.elementType(target) ?? types.elementType(exact)) : target;
    return receiver ? this.membersOf(receiver) : NO_MEMBERS;
  }

  /** The overloads that a call or a property could mean, with the one that the checker chose first. */
  operationsAt(node: syntax.FunctionCall | syntax.Member): readonly Operation[] {
    const { context, overloads } = this.recorded;
    const { text } = node.name;
    if (node.kind === 'member' && !node.args) {
      const property = this.membersAt(node).properties.get(text);
      return property ? [property] : [];
    }
    const all =
      (node.kind === 'member'
        ? this.membersAt(node).methods.get(text)
        : context && functionsNamed(context, text)) ?? [];
    const chosen = overloads.get(node.name);
    return chosen ? [chosen, ...all.filter((each) => each.requirement !== chosen.requirement)] : all;
  }

  /** A union also has what every one of its cases has. */
  private membersOf(type: TypeRef): MemberList {
    const context = this.recorded.context!;
    const { cases = [type] } = refinementOf(type);
    const own = this.environment.members(type);
    const first = this.environment.members(cases[0] ?? type);
    const shared = <T>(members: ReadonlyMap<string, T>, isCall: boolean): [string, T][] =>
      [...members].filter(([name]) => cases.slice(1).every((each) => hasMember(context, each, name, isCall)));
    const properties = new Map([...shared(first.properties, false), ...own.properties]);
    return {
      methods: new Map([...shared(first.methods, true), ...own.methods]),
      properties,
      constants: [],
      hasLength:
        !properties.has('length') && cases.every((each) => propertyNames(context, each).includes('length')),
    };
  }
}
