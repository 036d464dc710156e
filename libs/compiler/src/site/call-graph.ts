/** The template that `call written(...)` means in `caller`: under the caller's folder, else under the root. */
export function resolveCall(
  caller: string,
  written: string,
  exists: (name: string) => boolean,
): string | undefined {
  const sibling = caller.slice(0, caller.lastIndexOf('.') + 1) + written;
  return exists(sibling) ? sibling : exists(written) ? written : undefined;
}

/** Every way in which `caller` can name one of these templates. */
export function* callableNames(caller: string, names: Iterable<string>): Iterable<string> {
  const folder = caller.slice(0, caller.lastIndexOf('.') + 1);
  for (const name of names) {
    yield name;
    if (folder && name.startsWith(folder)) yield name.slice(folder.length);
  }
}

interface Visit {
  readonly name: string;
  readonly callees: readonly string[];
  next: number;
  readonly index: number;
  lowest: number;
}

/**
 * What `roots` reach, in groups that call each other, with callees before their callers.
 * This is Tarjan's algorithm, with a stack of its own since a chain of calls can be very long.
 */
export function* recursiveGroups(
  roots: Iterable<string>,
  calleesOf: (name: string) => readonly string[],
): Iterable<string[]> {
  const DONE = Infinity;
  const indexes = new Map<string, number>();
  const ungrouped: string[] = [];
  const path: Visit[] = [];
  const enter = (name: string): void => {
    const index = indexes.size;
    indexes.set(name, index);
    ungrouped.push(name);
    path.push({ name, callees: calleesOf(name), next: 0, index, lowest: index });
  };

  for (const root of roots) {
    if (!indexes.has(root)) enter(root);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const callee = visit.callees[visit.next++];
      if (callee !== undefined) {
        const index = indexes.get(callee);
        if (index === undefined) enter(callee);
        else visit.lowest = Math.min(visit.lowest, index);
        continue;
      }
      path.pop();
      const caller = path.at(-1);
      if (caller) caller.lowest = Math.min(caller.lowest, visit.lowest);
      if (visit.lowest < visit.index) continue;
      const group = ungrouped.splice(ungrouped.lastIndexOf(visit.name));
      for (const name of group) indexes.set(name, DONE);
      yield group.sort();
    }
  }
}
