import type { Guard, Proposal } from './guard';

/** Warns when over half of the live templates go, as after an rsync that stopped partway. */
export const massRemoval: Guard<Proposal> = {
  name: 'mass-removal',
  check({ next, live }) {
    const names = [...(live?.release.manifest.templates.keys() ?? [])];
    const removed = names.filter((name) => !next.release.manifest.templates.has(name)).length;
    if (removed <= names.length / 2) return null;
    return { verdict: 'warn', problem: `this removes ${removed} of the ${names.length} live templates` };
  },
};
