import { type Change, changesBetween } from '@samovar/compile-service';
import type { Guard, Proposal } from './guard';

const PATHS_NAMED = 5;

/**
 * Refuses a candidate that would undo what was published after it was compiled, such as a colleague's hotfix.
 * A candidate that has those changes too passes.
 */
export const staleCandidate: Guard<Proposal> = {
  name: 'stale-candidate',
  async check({ next, live, isStored, history }) {
    const { id } = next.release;
    const base = isStored ? history.baseOf(id) : undefined;
    if (!live || base === undefined || base === live.release.id) return null;

    let undone = changesBetween(live.snapshot, next.snapshot);
    // If the base has been pruned, any difference may be one that was published since.
    if (base !== null && history.isKept(base)) {
      const published = new Set(changesBetween(await history.snapshot(base), live.snapshot).map(keyOf));
      undone = undone.filter((change) => published.has(keyOf(change)));
    }
    if (undone.length === 0) return null;

    const operator = history.entries().find(({ state }) => state === 'live')?.operator ?? 'someone';
    const paths = undone.slice(0, PATHS_NAMED).map(({ path }) => path);
    const more = undone.length > paths.length ? ` and ${undone.length - paths.length} more` : '';
    return {
      verdict: 'refuse',
      problem: `candidate ${id} was compiled before ${operator} made ${live.release.id} live, and would undo the changes to ${paths.join(', ')}${more}`,
      remedy: 'Compile again.',
    };
  },
};

function keyOf({ kind, name }: Change): string {
  return `${kind} ${name}`;
}
