import type { Snapshot } from '@samovar/publishing';

/** Who uses what in one release. Each list is of dotted names, in order. */
export class Usage {
  private static readonly known = new WeakMap<Snapshot, Usage>();

  readonly names: readonly string[];
  private readonly callers = new Map<string, string[]>();
  private readonly users = new Map<string, string[]>();

  static of(snapshot: Snapshot): Usage {
    if (!Usage.known.has(snapshot)) Usage.known.set(snapshot, new Usage(snapshot));
    return Usage.known.get(snapshot)!;
  }

  private constructor({ templates }: Snapshot) {
    this.names = [...templates.keys()].sort();
    for (const name of this.names) {
      const { calls, requires } = templates.get(name)!;
      for (const callee of calls) if (callee !== name) append(this.callers, callee, name);
      for (const used of functionsIn(requires)) append(this.users, used, name);
    }
  }

  /** Other than itself. */
  callersOf(template: string): readonly string[] {
    return this.callers.get(template) ?? [];
  }

  /** Of any overload of `App.name`. */
  usersOf(qualifiedFunction: string): readonly string[] {
    return this.users.get(qualifiedFunction) ?? [];
  }
}

/** The `App.name` of each function among a template's requirements. A method's owner has a package too. */
export function functionsIn(requires: readonly string[]): string[] {
  return [...new Set(requires.flatMap((line) => /^[^\s.(]+\.[^\s.(]+(?=\()/.exec(line) ?? []))].sort();
}

function append(lists: Map<string, string[]>, key: string, item: string): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}
