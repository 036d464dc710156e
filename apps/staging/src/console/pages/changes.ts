import { SamovarError } from '@samovar/config';
import type { Change, Compilation, Difference, Services } from '../../api';
import { pageUrl } from '../addresses';
import { diffOf } from '../code/diff';
import { findingsOfCompile } from '../code/findings';
import type { Candidate, ChangeFunctions, ShownChange, Survey } from '../views/changes';

/** The rest are fetched as they are opened. */
const DIFFS_AT_ONCE = 8;

export class Changes implements ChangeFunctions {
  /** The sources as the compile page last saw them, which its diffs must agree with. */
  private surveyed?: Compilation;

  constructor(private readonly services: Services) {}

  async getSurvey(): Promise<Survey> {
    try {
      const survey = (this.surveyed = await this.services.compiles.survey());
      return { changes: show(survey, {}), findings: findingsOfCompile(survey), problem: null };
    } catch (error) {
      if (!(error instanceof SamovarError)) throw error;
      return { changes: [], findings: null, problem: error.message };
    }
  }

  getCandidate(): Candidate | null {
    const { latest } = this.services.compiles;
    const [served] = this.services.history.entries(1);
    if (!latest?.release) return null;
    if (served && (served.time >= latest.time || [served.live, served.release].includes(latest.release)))
      return null;
    const now = this.surveyed ?? latest;
    const outdated = latest.changes.filter((change) => hashOf(change, latest) !== hashOf(change, now)).length;
    const { release, operator, time, changes } = latest;
    return { release, operator, time, changes: changes.length, outdated };
  }

  async getChanges(from: string | null, to: string | null, path: string | null): Promise<ShownChange[]> {
    const { history, compiles } = this.services;
    const isOfSources = !from || !to;
    const difference = isOfSources
      ? (this.surveyed ?? (await compiles.survey()))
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
