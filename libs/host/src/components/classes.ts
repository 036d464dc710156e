import { SamovarError } from '@samovar/common';
import { type SiteModules, type ModuleReference } from '@samovar/config';

/** An instance of the class that a reference names, or the object that it names. */
export async function instantiate<T extends object>(
  reference: ModuleReference,
  modules: SiteModules,
): Promise<T> {
  const exported = await load(reference, modules);
  if (typeof exported === 'object' && exported !== null) return exported as T;
  if (typeof exported === 'function' && exported.prototype) return new (exported as new () => T)();
  throw new SamovarError(`${reference.text} is neither a class nor an object`, { place: reference.origin });
}

async function load(reference: ModuleReference, modules: SiteModules): Promise<unknown> {
  if (reference.text === 'samovar#SqlPlugin') return (await import('@samovar/sql')).SqlPlugin;
  return modules.load(reference);
}

/**
 * Returns a message if the module or export does not exist.
 * @throws if the module exists but cannot be loaded
 */
export async function whyMissing(
  reference: ModuleReference,
  modules: SiteModules,
): Promise<SamovarError | undefined> {
  const file = modules.find(reference.specifier, reference.origin.base);
  if (file) await modules.import(file);
  return modules.load(reference).then(
    () => undefined,
    (absence: SamovarError) => absence,
  );
}
