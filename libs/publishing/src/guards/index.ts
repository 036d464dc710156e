import { brokenForwards } from './broken-forwards';
import { droppedApplications } from './dropped-applications';
import { emptySite } from './empty-site';
import type { Guard, Proposal } from './guard';
import { massRemoval } from './mass-removal';
import { staleCandidate } from './stale-candidate';

/** The guards that every publish passes, in this order, before the edges hear of it. */
export const PUBLISH_GUARDS: readonly Guard<Proposal>[] = [
  emptySite,
  staleCandidate,
  droppedApplications,
  brokenForwards,
  massRemoval,
];
