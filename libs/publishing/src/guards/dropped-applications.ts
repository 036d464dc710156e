import type { Guard, Proposal } from './guard';

/** Refuses a release without applications while the live one carries them: an edge with no site would lose its filters. */
export const droppedApplications: Guard<Proposal> = {
  name: 'dropped-applications',
  check({ next, live }) {
    if (next.release.manifest.applications || !live?.release.manifest.applications) return null;
    return {
      verdict: 'refuse',
      problem: `the live release carries its applications and ${next.release.id} does not, so an edge without the site would lose its actions, filters and configuration`,
      remedy: 'Build it with release.applications=true.',
    };
  },
};
