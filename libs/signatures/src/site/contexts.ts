import type { Warning } from '@samovar/config';
import ts from 'typescript';
import type { LoadedModule, LoadedProgram } from '../program/load';
import { teaPackageOf, toIdentifier } from '../program/origins';
import type { TypeReader } from '../types/reader';
import { declaredName, docOf, isThenable, nominalTypeOf } from '../types/symbols';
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

    const instance = value.getConstructSignatures()[0]?.getReturnType() ?? value;
    const context = request.exported === 'context' ? instance : this.contextOf(instance);
    this.classes.add(instance.getSymbol()).add(context.getSymbol());
    if (context.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive)) {
      return this.skip(request, 'its context has no type. Declare what createContext returns');
    }
    if (isThenable(context, checker)) return this.skip(request, 'createContext must not be asynchronous');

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
    return { name: request.name, functions: methods, doc };
  }

  /** An application that creates no context is its own. */
  private contextOf(application: ts.Type): ts.Type {
    const { checker } = this.loaded;
    const create = application.getProperty('createContext') ?? application.getProperty('getContext');
    const [signature] = create
      ? checker.getTypeOfSymbol(create).getNonNullableType().getCallSignatures()
      : [];
    const created = signature?.getReturnType() ?? application;
    if (created.flags & ts.TypeFlags.Unknown) return created;
    const context = created.getNonNullableType();
    return checker.getBaseConstraintOfType(context) ?? context;
  }

  private skip({ name, place }: ContextRequest, why: string): undefined {
    this.warnings.push({ message: `the application ${name} has no functions: ${why}`, place });
    return undefined;
  }
}

function missingExport({ module: { specifier }, exportName }: ContextRequest, module: LoadedModule): string {
  const names = module.values.getProperties().map(({ name }) => name);
  return `"${specifier}" does not export "${exportName}"${names.length > 0 ? `, only ${names.join(', ')}` : ''}`;
}
