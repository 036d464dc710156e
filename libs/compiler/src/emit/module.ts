import { type TypeRef, isCoreType, typeRequirement, unrefined } from '@samovar/runtime';
import type { Slot } from '../check/typed-tree';
import type { SourceText, Span } from '../diagnostics/source-text';
import { OPAQUE_JAVA_TYPES } from '../types/java-names';

/**
 * Every name and literal from a template reaches the generated code through one of these two
 * functions, so none can break out of it.
 */
export function quote(value: string | TypeRef): string {
  return JSON.stringify(typeof value === 'string' ? value : unrefined(value));
}

export function local({ id, name }: Slot): string {
  if (/^[A-Za-z_]\w{0,23}$/.test(name)) return `${name}$${id}`;
  return `${name.replace(/\W/g, '').slice(0, 24)}$${id}`.replace(/^\d/, '_$&');
}

export function access(owner: string, member: string): string {
  return /^[A-Za-z_]\w*$/.test(member) ? `${owner}.${member}` : `${owner}[${quote(member)}]`;
}

export interface EmitOptions {
  readonly name: string;
  /** Tells this version of the template from any other. */
  readonly version: string;
  readonly source: SourceText;
  readonly guardian: boolean;
}

/** The part of the generated code that runs once, when a template is linked into a program. */
export class Module {
  readonly requires = new Set<string>();
  private readonly constants = new Map<string, string>();

  constructor(readonly options: EmitOptions) {}

  lineOf(span: Span): number {
    return this.options.source.lineAt(span.start);
  }

  literal(text: string): string {
    return this.constant('t', `lit(${quote(text)})`);
  }

  template(name: string): string {
    return this.constant('callee', `program.template(${quote(name)})`);
  }

  provider(id: string): string {
    return this.constant('provider', `program.provider(${quote(id)})`);
  }

  type(type: TypeRef): string {
    this.requireType(type);
    return this.constant('type', quote(type));
  }

  requireType(type: TypeRef): void {
    if (type.kind === 'array') this.requireType(type.element);
    if (type.kind !== 'class' || isCoreType(type.name) || OPAQUE_JAVA_TYPES.includes(type.name)) return;
    this.requires.add(typeRequirement(type.name));
  }

  constant(prefix: string, code: string): string {
    let name = this.constants.get(code);
    if (name === undefined) this.constants.set(code, (name = `${prefix}${this.constants.size}`));
    return name;
  }

  /**
   * The module's declarations. They are written tersely, because literals are a third of the code that
   * every edge holds.
   */
  declarations(): string {
    const constants = [...this.constants].map(([code, name]) => `,\n${name}=${code}`);
    return `const lit=rt.literal${constants.join('')};`;
  }
}
