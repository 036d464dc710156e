import type { ReleaseBundle } from '@samovar/compile-service';
import { type Forward, forwardProblem } from '@samovar/runtime';
import type { Guard, Proposal } from './guard';

const MOST_NAMED = 5;

/**
 * Refuses a release in which a forward of the edges' applications would fail, if it works in the live one.
 * Where applications are deployed apart from releases, the compiler cannot know which forwards the edges have.
 */
export const brokenForwards: Guard<Pick<Proposal, 'next' | 'live' | 'forwards'>> = {
  name: 'broken-forwards',
  check({ next, live, forwards }) {
    // A release that carries applications replaces those that have these forwards.
    if (next.release.manifest.applications) return null;
    const working = live ? forwards.filter((forward) => !problemOf(forward, live)) : [];
    const broken = failingForwards(working, next);
    if (broken.length === 0) return null;
    return {
      verdict: 'refuse',
      problem: `release ${next.release.id} would break forwards that work today: ${broken.join('; ')}`,
      remedy: 'Keep what they need until the edges run applications that do without it.',
    };
  },
};

/** Describes the first few forwards that fail in a release, and counts the rest. */
export function failingForwards(forwards: readonly Forward[], bundle: ReleaseBundle): string[] {
  const all = [...new Set(forwards.flatMap((forward) => problemOf(forward, bundle) ?? []))];
  const more = all.length - MOST_NAMED;
  return more > 0 ? [...all.slice(0, MOST_NAMED), `${more} more forwards would fail`] : all;
}

function problemOf(forward: Forward, { release }: ReleaseBundle): string | undefined {
  const { template, location } = forward;
  const problem = forwardProblem(forward, release.manifest.templates.get(template)?.signature);
  return problem && `${location.file}:${location.line} forwards to ${template}, which ${problem.text}`;
}
