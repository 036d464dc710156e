import type { Origin } from '../property';

/** A `MODULE#Export` from the configuration. */
export interface ModuleReference {
  /** As written. Built-ins are recognised by this: `org.teatrove.teaapps.apps.DefaultApplication`. */
  readonly text: string;
  /** A path relative to `origin.base`, or an npm package. */
  readonly specifier: string;
  /** `default` where there is no `#`. */
  readonly exportName: string;
  readonly origin: Origin;
}

export function parseModuleReference(text: string, origin: Origin): ModuleReference {
  return { text: text.trim(), ...splitModuleReference(text), origin };
}

export function splitModuleReference(text: string): Pick<ModuleReference, 'specifier' | 'exportName'> {
  const [, specifier = text.trim(), exportName = 'default'] = /^(.+)#([^#/]+)$/.exec(text.trim()) ?? [];
  return { specifier, exportName };
}

/** For one of TeaServlet's own classes, which name our built-ins: the last part of its name. */
export function builtinClassName({ text }: ModuleReference): string | undefined {
  return /^(?:org\.teatrove|com\.go)\.[\w.]*\.(\w+)$/.exec(text)?.[1];
}
