import { SamovarError } from '@samovar/config';
import type { Change, Difference, Services } from '../../api';
import { pageUrl } from '../addresses';
import { diffOf } from '../code/diff';
import { findingsOfCompile } from '../code/findings';
import type { Candidate, ChangeFunctions, ShownChange, Survey } from '../views/changes';
import { Surveyor } from '../work/surveyor';

/** The rest are fetched as they are opened. */
const DIFFS_AT_ONCE = 8;

export class Changes implements ChangeFunctions {
  private readonly surveyor: Surveyor;

  constructor(private readonly services: Services) {
    this.surveyor = new Surveyor(services);
  }

  async getSurvey(): Promise<Survey> {
    try {
      const survey = await this.surveyor.survey();
      if ('stage' in survey) return { changes: [], progress: survey };
      return { changes: show(survey, {}), findings: findingsOfCompile(survey) };
    } catch (error) {
      if (!(error instanceof SamovarError)) throw error;
      return { changes: [], problem: error.message };
    }
  }

  getCandidate(): Candidate | null {
    const { latest } = this.services.compiles;
    const [served] = this.services.history.entries(1);
    if (!latest?.release) return null;
    if (served && served.time >= latest.time) return null;
    if (latest.release === served?.live || latest.release === served?.release) return null;
    const now = this.surveyor.latest ?? latest;
    const outdated = latest.changes.filter((change) => hashOf(change, latest) !== hashOf(change, now)).length;
    const { release, operator, time, changes } = latest;
    return { release, operator, time, changes: changes.length, outdated };
  }

  async getChanges(from: string | null, to: string | null, path: string | null): Promise<ShownChange[]> {
    const { history, compiles } = this.services;
    const isOfSources = !from || !to;
    // The sources as the compile page last saw them, so that its diffs agree with its list.
    const difference = isOfSources
      ? (this.surveyor.latest ?? (await compiles.survey()))
      : await history.difference(from, to);
    const changes = difference.changes.filter((change) => path === null || change.path === path);
    return show({ ...difference, changes }, isOfSources ? {} : { from, to });
  }
}

function show(difference: Difference, sides: Readonly<Record<string, string>>): ShownChange[] {
  return difference.changes.map((change, at) => ({
    change,
    url: pageUrl('diff', { ...sides, path: change.path }),
    diff: at < DIFFS_AT_ONCE ? diffOf(change, difference) : null,
  }));
}

function hashOf({ kind, name }: Change, { after }: Difference): string | undefined {
  return { template: after.templates, asset: after.assets, file: after.files }[kind].get(name)?.hash;
}
