import { recursiveGroups, resolveCall } from './call-graph';
import type { TemplateSource } from './compiled-template';

const CALL = /\bcall\s+([\w$.]+)/g;

export interface Schedule {
  /** What the templates call, directly or not, with callees before their callers. */
  readonly called: readonly string[];
  /** The templates that none of the others calls. */
  readonly uncalled: readonly string[];
}

/**
 * An order in which several threads can compile `names` without repeating each other's work. Calls are
 * guessed from the text, since parsing is part of that work. A wrong guess costs only time.
 */
export function scheduleOf(names: readonly string[], sources: ReadonlyMap<string, TemplateSource>): Schedule {
  const exists = (name: string): boolean => sources.has(name);
  const called = new Set<string>();
  const calleesOf = (name: string): string[] => {
    const calls = [...sources.get(name)!.text.matchAll(CALL)];
    const callees = calls.flatMap(([, written]) => resolveCall(name, written!, exists) ?? []);
    for (const callee of callees) called.add(callee);
    return callees;
  };
  const order = [...recursiveGroups(names, calleesOf)].flat();
  return {
    called: order.filter((name) => called.has(name)),
    uncalled: order.filter((name) => !called.has(name)),
  };
}
