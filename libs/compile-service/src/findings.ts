import type { Diagnostic } from '@samovar/compiler';
import type { Log } from '@samovar/sdk';

export interface Finding extends Diagnostic {
  /** The line of source with the span underlined, as plain text. It is empty if there is no such line. */
  readonly excerpt: string;
}

const MAX_LOGGED = 50;

export function errorsOf(findings: readonly Finding[]): Finding[] {
  return findings.filter(({ severity }) => severity === 'error');
}

export function placeOf({ file, line, column }: Finding): string {
  return `${file}:${line}:${column}`;
}

/** Gives the first error and the number of others, on one line for a log. */
export function describeErrors(findings: readonly Finding[]): string {
  const [first, ...others] = errorsOf(findings);
  if (!first) return 'no errors';
  return `${placeOf(first)}: ${first.message.split('\n')[0]}${others.length > 0 ? ` (and ${others.length} more)` : ''}`;
}

/** @param known the findings that have been logged already */
export function logFindings(log: Log, findings: readonly Finding[], known: readonly Finding[] = []): void {
  const logged = new Set(known.map(reportOf));
  const fresh = findings.filter((finding) => !logged.has(reportOf(finding)));
  const errorsFirst = [...errorsOf(fresh), ...fresh.filter(({ severity }) => severity !== 'error')];
  for (const finding of errorsFirst.slice(0, MAX_LOGGED)) {
    log[finding.severity === 'error' ? 'error' : 'warn'](reportOf(finding));
  }
  if (fresh.length > MAX_LOGGED)
    log.warn(`and ${fresh.length - MAX_LOGGED} more, which "samovar check" lists`);
}

function reportOf(finding: Finding): string {
  return `${placeOf(finding)}: ${finding.message} [${finding.code}]\n${finding.excerpt}`.trimEnd();
}
