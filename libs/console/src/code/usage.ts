import type { Snapshot } from '@samovar/publishing';

/** Indexes which templates call each template and function of a release. Lists hold sorted dotted names. */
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

  /** Lists the templates that call this one, leaving out its calls to itself. */
  callersOf(template: string): readonly string[] {
    return this.callers.get(template) ?? [];
  }

  /** Lists the templates that use any overload of `App.name`. */
  usersOf(qualifiedFunction: string): readonly string[] {
    return this.users.get(qualifiedFunction) ?? [];
  }
}

/** Extracts each `App.name` from a template's requirements. Methods have more dots, and are skipped. */
export function functionsIn(requires: readonly string[]): string[] {
  return [...new Set(requires.flatMap((line) => /^[^\s.(]+\.[^\s.(]+(?=\()/.exec(line) ?? []))].sort();
}

function append(lists: Map<string, string[]>, key: string, item: string): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}
