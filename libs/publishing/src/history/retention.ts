import type { Activation } from '../api';

/** Several candidates are kept, so that each of several operators can review their own. */
const KEPT_CANDIDATES = 5;

/** The release that was live before the present one. A canary that was never promoted was never live. */
export function previousLive(activations: readonly Activation[]): string | undefined {
  const live = activations.at(-1)?.live;
  return activations.findLast((activation) => activation.live !== live)?.live;
}

/**
 * Keeps the `count` most recently served releases, the target of a plain rollback, and the latest candidates.
 * @param storedIds the stored releases, with the most recently compiled last
 */
export function releasesToKeep(
  activations: readonly Activation[],
  storedIds: readonly string[],
  count: number,
): Set<string> {
  const served = new Set(
    activations.toReversed().flatMap(({ live, canary }) => (canary ? [canary.release, live] : live)),
  );
  return new Set([
    ...[...served].slice(0, count),
    ...[previousLive(activations) ?? []].flat(),
    ...storedIds.filter((id) => !served.has(id)).slice(-KEPT_CANDIDATES),
    ...storedIds.slice(-1),
  ]);
}

/**
 * Returns the entries that stay in the history however old they are: the latest, and those by which each
 * kept release last became live or a canary. Without them, a rollback could not find its target.
 */
export function entriesInUse(
  activations: readonly Activation[],
  storedIds: readonly string[],
): Set<Activation> {
  const lastOf = (id: string): (Activation | undefined)[] => [
    activations.findLast(({ live, canary }) => canary === null && live === id),
    activations.findLast(({ canary }) => canary?.release === id),
  ];
  return new Set([activations.at(-1), ...storedIds.flatMap(lastOf)].filter((entry) => entry !== undefined));
}
