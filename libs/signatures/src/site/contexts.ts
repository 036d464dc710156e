import type { Warning } from '@samovar/common';
import ts from 'typescript';
import type { LoadedModule, LoadedProgram } from '../program/load';
import { teaPackageOf, toIdentifier } from '../program/origins';
import type { TypeReader } from '../types/reader';
import { declaredName, docOf, nominalTypeOf, promisedBy } from '../types/symbols';
import type { ContextRequest, Reading } from './request';

/** The host calls these; templates do not. */
const LIFE_CYCLE = ['init', 'destroy', 'createContext', 'getContextType', 'getAdminLinks', 'toString'];

/** Finds the context of each application, whose methods are the application's functions. */
export class ContextReader {
  readonly warnings: Warning[] = [];
  /** The applications and contexts themselves, which are not beans. */
  readonly classes = new Set<ts.Symbol | undefined>();

  constructor(
    private readonly loaded: LoadedProgram,
    private readonly reader: TypeReader,
  ) {}

  read(request: ContextRequest): Reading['contexts'][number] | undefined {
    const { checker, modules } = this.loaded;
    const module = modules.get(request.module.file) as LoadedModule;
    const exported = module.values.getProperty(request.exportName);
    const assigned = request.exportName === 'default' && module.assigned?.getConstructSignatures().length;
    const value = assigned ? module.assigned : exported && checker.getTypeOfSymbol(exported);
    if (!value) return this.skip(request, missingExport(request, module));

    const instance = instanceOf(value);
    if (instance.getCallSignatures().length > 0)
      return this.skip(request, 'it is a function. Export a class or an object');
    const { context, isAwaited } =
      request.exported === 'context' ? { context: instance, isAwaited: false } : this.contextOf(instance);
    this.classes.add(instance.getSymbol()).add(context.getSymbol());
    if (isUntyped(context))
      return this.skip(request, 'its context has no type. Declare what createContext returns');

    const symbol = nominalTypeOf(context)?.symbol;
    const owner = `${teaPackageOf(module.file)}.${toIdentifier(symbol ? declaredName(symbol) : request.name)}`;
    const isOwnContext = request.exported === 'application' && context.getSymbol() === instance.getSymbol();
    const { methods } = this.reader.members(context, owner, {
      provider: `application:${request.name}`,
      methodsOnly: true,
      exclude: new Set(isOwnContext ? [...LIFE_CYCLE, 'getContext'] : LIFE_CYCLE),
    });
    const doc = [symbol, nominalTypeOf(instance)?.symbol]
      .map((item) => item && docOf(item, checker))
      .find(Boolean);
    // Whichever function is called first has to wait for the context.
    const functions = isAwaited
      ? methods.map((method) => ({ ...method, async: 'always' as const }))
      : methods;
    return { name: request.name, functions, doc };
  }

  /**
   * The context's type: what `getContextType` names, or else what `createContext` returns. An application
   * with neither is its own context.
   */
  private contextOf(application: ts.Type): { context: ts.Type; isAwaited: boolean } {
    const { checker } = this.loaded;
    const created = this.resultOf(application, 'createContext') ?? this.resultOf(application, 'getContext');
    if (!created) return { context: application, isAwaited: false };
    const promised = promisedBy(created, checker);
    const named = this.resultOf(application, 'getContextType')?.getConstructSignatures()[0]?.getReturnType();
    const declared = named && !isUntyped(named) ? named : (promised ?? created);
    const context = isUntyped(declared) ? declared : declared.getNonNullableType();
    return {
      context: checker.getBaseConstraintOfType(context) ?? context,
      isAwaited: promised !== undefined,
    };
  }

  private resultOf(owner: ts.Type, method: string): ts.Type | undefined {
    const symbol = owner.getProperty(method);
    const type = symbol && this.loaded.checker.getTypeOfSymbol(symbol).getNonNullableType();
    return type?.getCallSignatures()[0]?.getReturnType();
  }

  private skip({ name, place }: ContextRequest, why: string): undefined {
    this.warnings.push({ message: `the application ${name} has no functions: ${why}`, place });
    return undefined;
  }
}

function instanceOf(classOrObject: ts.Type): ts.Type {
  return classOrObject.getConstructSignatures()[0]?.getReturnType() ?? classOrObject;
}

function isUntyped({ flags }: ts.Type): boolean {
  return (flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive)) !== 0;
}

function missingExport({ module: { specifier }, exportName }: ContextRequest, module: LoadedModule): string {
  const names = module.values.getProperties().map(({ name }) => name);
  return `"${specifier}" does not export "${exportName}"${names.length > 0 ? `, only ${names.join(', ')}` : ''}`;
}
