import { SamovarError } from '@samovar/common';
import type { Change, Difference, Services } from '@samovar/publishing';
import { applicationFilesOf } from '@samovar/release';
import type { int } from '@samovar/sdk';
import { pageUrl } from '../urls';
import { diffOf } from '../code/diff';
import { findingsOfCompile } from '../code/findings';
import { listingOf, searchFor } from '../listing';
import type { Candidate, ChangeFunctions, ShownChange, PendingChanges } from '../views/changes';
import type { Listing } from '../views/lists';
import { ChangeScanner } from '../jobs/change-scanner';

/** How many diffs a page includes. The browser fetches the others when they are expanded. */
const DIFFS_AT_ONCE = 8;
const MAX_CHOICES = 100;
const NO_CHANGES: PendingChanges = { total: 0, changes: [], omitted: 0 };

export class Changes implements ChangeFunctions {
  private readonly scanner: ChangeScanner;

  constructor(private readonly services: Services) {
    this.scanner = new ChangeScanner(services);
  }

  async getPendingChanges(
    query: string | null,
    selection: ReadonlySet<string> | null,
  ): Promise<PendingChanges> {
    let pending;
    try {
      pending = await this.scanner.scan();
    } catch (error) {
      if (!(error instanceof SamovarError)) throw error;
      return { ...NO_CHANGES, problem: error.message };
    }
    if ('stage' in pending) return { ...NO_CHANGES, progress: pending };

    const matches = searchFor(query);
    const others = pending.changes.filter(({ path }) => !selection?.has(path) && matches(path));
    const omitted = new Set(others.slice(MAX_CHOICES));
    const listed = pending.changes.filter(
      (change) => selection?.has(change.path) || (matches(change.path) && !omitted.has(change)),
    );
    return {
      total: pending.changes.length,
      changes: listed.map(presenter(pending, {})),
      omitted: omitted.size,
      findings: findingsOfCompile(pending),
    };
  }

  getCandidate(): Candidate | null {
    const { latest } = this.services.compiles;
    const [served] = this.services.history.entries(1);
    if (!latest?.release) return null;
    if (served && served.time >= latest.time) return null;
    if (latest.release === served?.live || latest.release === served?.release) return null;
    const now = this.scanner.latest ?? latest;
    const outdated = latest.changes.filter(
      (change) => versionOf(change, latest) !== versionOf(change, now),
    ).length;
    const { release, operator, time, changes } = latest;
    return { release, operator, time, changes: changes.length, outdated };
  }

  async getChanges(
    from: string | null,
    to: string | null,
    path: string | null,
    part: int | null,
  ): Promise<Listing<ShownChange>> {
    const { history, compiles } = this.services;
    const isOfSources = !from || !to;
    // The compile page's last scan is reused, so that its diffs agree with its list.
    const difference = isOfSources
      ? (this.scanner.latest ?? (await compiles.dryRun()))
      : await history.difference(from, to);
    const changes = difference.changes.filter((change) => path === null || change.path === path);
    return listingOf(changes, part, presenter(difference, isOfSources ? {} : { from, to }));
  }
}

function presenter(
  difference: Difference,
  sides: Readonly<Record<string, string>>,
): (change: Change, at: number) => ShownChange {
  return (change, at) => ({
    change,
    url: pageUrl('diff', { ...sides, path: change.path }),
    diff: at < DIFFS_AT_ONCE ? diffOf(change, difference) : null,
  });
}

function versionOf({ kind, name }: Change, { after }: Difference): string | undefined {
  if (kind === 'application') return applicationFilesOf(after.applications).get(name);
  return { template: after.templates, asset: after.assets, file: after.files }[kind].get(name)?.hash;
}
