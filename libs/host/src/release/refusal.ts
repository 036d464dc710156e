import { type Release, applicationsHashOf } from '@samovar/release';

const MOST_NAMED = 3;

/** This host cannot run a release. The message is the reason. */
export class ReleaseRefused extends Error {
  override readonly name = 'ReleaseRefused';
}

/** @throws ReleaseRefused if the release carries applications, and they are not the ones that are `running`. */
export function checkApplications(release: Release, running: string | undefined): void {
  const carried = applicationsHashOf(release);
  if (carried === null || carried === running) return;
  throw new ReleaseRefused('it carries applications (release.applications), and this server runs others');
}

/** @throws ReleaseRefused if the release uses anything that is not `provided` in exactly that form. */
export function checkRequirements({ manifest }: Release, provided: ReadonlySet<string>): void {
  const lacking = manifest.requires.filter((requirement) => !provided.has(requirement));
  if (lacking.length === 0) return;
  const named = lacking.slice(0, MOST_NAMED).map((requirement) => explain(requirement, provided));
  const more = lacking.length > MOST_NAMED ? `; and ${lacking.length - MOST_NAMED} more` : '';
  throw new ReleaseRefused(`it needs ${named.join('; ')}${more}`);
}

function explain(requirement: string, provided: ReadonlySet<string>): string {
  const name = /^[^(:]+[(:]/.exec(requirement)?.[0];
  const other = name && [...provided].find((candidate) => candidate.startsWith(name));
  return `${requirement}, which this server ${other ? `declares as ${other}` : 'lacks'}`;
}
