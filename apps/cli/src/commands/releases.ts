import type { ChangeSummary, Release } from '@samovar/control';
import { type Command, InvalidArgumentError } from 'commander';
import { type ControlFlags, callStaging, defineControlCommand } from '../control/connection';
import { oneLine } from '../control/format';
import { print, printJson, printTable, printWarning } from '../terminal';

const HEADING = ['RELEASE', 'STATE', 'WHEN (UTC)', 'WHO', 'ACTION', 'CHANGES', 'MESSAGE'];
const LONGEST_PATHS = 44;

export function releasesCommand(): Command {
  return defineControlCommand('releases', {
    examples: ['samovar releases --staging 127.0.0.1:50051'],
  })
    .option('--limit <number>', 'how many entries to show, newest first; 0 for all', parseLimit, 50)
    .action(async ({ json, limit }: ControlFlags & { limit: number }, command: Command) => {
      const [releases, { release: live }] = await callStaging(
        command,
        async (client) => [await client.releases({ limit }), await client.status()] as const,
      );
      if (json) printJson(releases);
      else if (releases.length > 0) printReleases(releases);
      else if (!live) print('Nothing has been published yet.');
      // The newest entry is in force, unless staging's data folder has been restored from an old backup.
      if (live && releases[0]?.state !== 'live' && releases[0]?.state !== 'canary')
        printWarning(`this history is out of date: the edges have since been given ${live}, which is live.`);
    });
}

function parseLimit(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

/** The commits' column is there only if some release has one. */
function printReleases(releases: readonly Release[]): void {
  if (!releases.some(({ commit }) => commit)) return printTable(HEADING, releases.map(rowOf));
  const commitOf = ({ commit }: Release): string =>
    commit ? `${commit.id.slice(0, 8)}${commit.isDirty ? '-dirty' : ''}` : '-';
  printTable(
    HEADING.toSpliced(-2, 0, 'COMMIT'),
    releases.map((release) => rowOf(release).toSpliced(-2, 0, commitOf(release))),
  );
}

function rowOf({ id, state, time, operator, action, canary, changes, message }: Release): string[] {
  const when = time.slice(0, 19).replace('T', ' ');
  const what = canary === undefined ? action : `${action} ${canary}%`;
  return [id, state, when, operator, what, describeChanges(changes!), message].map(oneLine);
}

/** Lists the changed paths if they fit the column, and otherwise counts them. */
function describeChanges({ added, modified, removed, paths }: ChangeSummary): string {
  const names = paths.join(', ');
  if (paths.length === added + modified + removed && names.length <= LONGEST_PATHS) return names || 'none';
  return Object.entries({ added, modified, removed })
    .flatMap(([status, amount]) => (amount > 0 ? `${amount} ${status}` : []))
    .join(', ');
}
