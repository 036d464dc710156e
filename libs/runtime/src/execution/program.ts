import { compileFunction } from 'node:vm';
import type { TypeRef } from '../declarations/model';
import type { EscapeOptions } from '../escaping/language';
import { type Converter, caster } from '../types/casts';
import { importer } from '../types/marshalling';
import type { TypeRegistry } from '../types/type-registry';
import type { DateTexts } from '../values/formats';
import type { Limits } from './budget';
import { Fault, GENERATED_FILE_PREFIX } from './fault';
import * as operations from './operations';
import type { Plan } from './queries/plan';
import { Render } from './render';
import { linkSliced } from './slicing';
import { type Instance, Residents, TemplateSlot } from './template-slot';

/** Makes the object whose methods are a group of functions. Called at most once for each render. */
export type Provider<Host = unknown> = (render: Render<Host>) => object;

export interface BoundProvider {
  readonly id: string;
  readonly slot: number;
  readonly create: Provider<never>;
}

type TemplateFunction = (render: Render, ...args: unknown[]) => unknown;

/** What a compiled template gives once it is linked into a program. */
export interface LinkedTemplate {
  /** Gives the template's return value. */
  readonly call: TemplateFunction;
  readonly callWithAsyncBlock?: TemplateFunction;
  /** Present if the template's site has queries. */
  readonly plan?: () => Plan;
  readonly async: boolean;
  readonly returns: TypeRef;
  /** The line of its last statement. */
  readonly lastLine: number;
  /** Whether the template was compiled with the exception guardian. */
  readonly guarded: boolean;
}

/** A template's code, parsed. It holds nothing of any program, so releases can share it by hash. */
export type TemplateModule = (runtime: typeof operations, program: Program) => LinkedTemplate;

export function loadTemplate(name: string, code: string): TemplateModule {
  return compileFunction(code, ['rt', 'program'], {
    filename: GENERATED_FILE_PREFIX + name,
  }) as TemplateModule;
}

export interface ProgramOptions {
  /** Finds a template's code. It is called on first use, and again if the template has left memory. */
  readonly templates: (name: string) => TemplateModule | undefined;
  /** Finds a template's code as text. Without it, a render can pause only where it waits. */
  readonly code?: (name: string) => string;
  /** The total length of `code` for which templates stay in memory. By default they all do. */
  readonly maxResidentCode?: number;
  readonly providers: ReadonlyMap<string, Provider<never>>;
  /**
   * The registry is passed in because it takes a few milliseconds to make, and one can serve every release
   * of a process.
   */
  readonly types: TypeRegistry;
  readonly dates: DateTexts;
  readonly limits: Limits;
  readonly escape: boolean;
  /** Whether the release was built with `template.strict`. */
  readonly strict?: boolean;
  /** The release's `template.urlSchemes`. */
  readonly urlSchemes?: readonly string[];
  onGuardedFault?(fault: Fault, render: Render): void;
  /** Called from within a render that has computed for long and has no pacer. It may give it one, or halt it. */
  onSlow?(render: Render): void;
}

/** The templates of one release, bound to the functions they call. Its identity can key a cache. */
export class Program {
  private readonly slots = new Map<string, TemplateSlot>();
  private readonly bound = new Map<string, BoundProvider>();
  private readonly residents: Residents;

  /** Null if escaping is off. */
  readonly escaping: EscapeOptions | null;

  constructor(readonly options: ProgramOptions) {
    const { escape, strict = false, urlSchemes = [] } = options;
    this.escaping = escape ? { strict, urlSchemes } : null;
    this.residents = new Residents(options.maxResidentCode ?? Infinity);
  }

  start<Host>(host: Host): Render<Host> {
    return new Render(this, host);
  }

  /** Converts an application's value, such as an argument of a forward, for a parameter of this type. */
  fromApplication(value: unknown, type: TypeRef): unknown {
    return this.importer(type)(value) ?? null;
  }

  /** The providers that linked templates use, in the order of their slots. */
  get boundProviders(): Iterable<BoundProvider> {
    return this.bound.values();
  }

  // The rest is called by compiled code as it is linked.

  template(name: string): TemplateSlot {
    let slot = this.slots.get(name);
    if (!slot) this.slots.set(name, (slot = new TemplateSlot(this.residents, () => this.link(name))));
    return slot;
  }

  provider(id: string): BoundProvider {
    let provider = this.bound.get(id);
    if (!provider) {
      const create = this.options.providers.get(id) ?? missingProvider(id);
      this.bound.set(id, (provider = { id, slot: this.bound.size, create }));
    }
    return provider;
  }

  caster(type: TypeRef): Converter {
    return caster(this.options.types, type);
  }

  importer(type: TypeRef): Converter {
    return importer(this.options.types, type) ?? ((value) => value);
  }

  private link(name: string): Instance {
    const { templates, code } = this.options;
    const module = templates(name);
    if (!module) throw new Fault(`template ${name} is not in this release`);
    const linked = module(operations, this);
    let sliced: LinkedTemplate | undefined;
    return {
      module,
      linked,
      size: code?.(name).length ?? 0,
      sliced: () => (sliced ??= (code && linkSliced(name, code(name), this)) ?? linked),
    };
  }
}

function missingProvider(id: string): () => never {
  return () => {
    throw new Fault(`${id} is not loaded on this server`);
  };
}
