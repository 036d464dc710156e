import { type ModuleLoader, type ModuleReference, SamovarError } from '@samovar/config';

/** An instance of the class that a reference names, or the object that it names. */
export async function instantiate<T extends object>(
  reference: ModuleReference,
  modules: ModuleLoader,
): Promise<T> {
  const exported = await load(reference, modules);
  if (typeof exported === 'object' && exported !== null) return exported as T;
  if (typeof exported === 'function' && exported.prototype) return new (exported as new () => T)();
  throw new SamovarError(`${reference.text} is neither a class nor an object`, { place: reference.origin });
}

async function load(reference: ModuleReference, modules: ModuleLoader): Promise<unknown> {
  if (reference.text === 'samovar#SqlPlugin') return (await import('@samovar/sql')).SqlPlugin;
  return modules.load(reference);
}

/** A qualified Java name, which is left over from a TeaServlet configuration. */
export function isJavaClass({ text }: ModuleReference): boolean {
  return /^(?:[a-z_]\w*\.)+[A-Z][\w$]*$/.test(text);
}
