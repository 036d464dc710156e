import type { Guard, Proposal } from './guard';

/** Refuses a site whose sources have gone, as after a failed rsync. A site of static files alone is fine. */
export const emptySite: Guard<Proposal> = {
  name: 'empty-site',
  check({ next, live }) {
    const { templates, assets } = next.release.manifest;
    const liveTemplates = live?.release.manifest.templates.size ?? 0;
    if (templates.size > 0 || (liveTemplates === 0 && assets.size > 0)) return null;
    return {
      verdict: 'refuse',
      problem:
        liveTemplates > 0
          ? `the site has no templates, and the live release has ${liveTemplates}`
          : 'the site is empty: it has no templates and no static files',
      remedy: "Check that the sources are on staging's machine.",
    };
  },
};
