import type { SingleBuild } from '@samovar/builder';
import type { SiteConfig } from '@samovar/config';
import { Host, type Page } from '@samovar/host';
import type { Log } from '@samovar/sdk';
import { type Answer, mediaTypeOf, textOf } from './answer';
import { TRACE_APPLICATION, instrument } from './instrument';
import { OtherServer } from './other-server';
import { type TextDifference, textDifferences } from './text-differences';
import { Trace } from './trace';

export interface CompareOptions {
  readonly site: SiteConfig;
  readonly build: SingleBuild;
  /** The other server. A path in it goes before each of `paths`. */
  readonly other: URL;
  readonly paths: Iterable<string>;
  /** A global expression for the text that may differ, such as the time of day. */
  readonly ignored?: RegExp;
  readonly log: Log;
}

export interface PathReport {
  readonly path: string;
  /** The differences outside the text of the page, a line for each. */
  readonly findings: readonly string[];
  /** The first differences in the text, with the `file:line` of each template line that wrote them. */
  readonly text: readonly (TextDifference & { readonly origins: readonly string[] })[];
  /** How many more differences the text has. */
  readonly omitted: number;
}

const MAX_TEXT_DIFFERENCES = 10;
const MAX_POSITIONS = 20;

/**
 * Runs a site in this process, and asks it and the other server for each path in turn. Gives a report on each
 * path whose answers differ.
 */
export async function* compareSite(options: CompareOptions): AsyncGenerator<PathReport> {
  const { site, build, log } = options;
  const other = new OtherServer(options.other);
  const trace = new Trace(build.sources.templates);
  const applications = new Map([[TRACE_APPLICATION, { createContext: () => trace }]]);
  const host = await Host.start({ site, declarations: build.declarations, log, applications });
  try {
    const release = host.load(instrument(build.release));
    for (const path of options.paths) {
      const theirs = await other.get(path);
      trace.clear();
      const ours = await release.fetch(path, { headers: other.headers });
      const broken = host.templatesAt(path).find((name) => build.failed.has(name));
      const findings = broken
        ? [`the template ${broken} does not compile`]
        : headFindings(path, theirs, ours, other);
      const report = { path, findings, text: [], omitted: 0 };
      if (findings.length > 0) yield report;
      else yield* bodyReport(report, theirs as Answer, ours, trace, options);
    }
  } finally {
    await host.stop();
  }
}

function headFindings(path: string, theirs: Answer | string, ours: Page, other: OtherServer): string[] {
  if (typeof theirs === 'string') return [`the other server failed: ${theirs}`];
  const differing = (name: string, read: (answer: Answer) => unknown): string[] =>
    read(theirs) === read(ours) ? [] : [`${name}: ${read(theirs)} there, ${read(ours)} here`];
  if (theirs.status !== ours.status) {
    const frames = ours.fault?.stack?.split('\n').slice(0, 2) ?? [];
    return [...differing('status', ({ status }) => status), ...frames];
  }
  if (hasPage(ours)) return differing('content type', mediaTypeOf);
  return differing(
    'location',
    ({ headers: { location } }) => location && other.destination(path, String(location)),
  );
}

/** The bodies of redirects and errors are each server's own, and are not compared. */
function hasPage({ status }: Answer): boolean {
  return status < 300;
}

function* bodyReport(
  empty: PathReport,
  theirs: Answer,
  ours: Page,
  trace: Trace,
  { build, ignored }: CompareOptions,
): Generator<PathReport> {
  if (!hasPage(ours) || theirs.body.equals(ours.body)) return;
  const [theirText, ourText] = [textOf(theirs), textOf(ours)];
  if (theirText === undefined || ourText === undefined) {
    yield { ...empty, findings: [`other bytes: ${theirs.body.length} there, ${ours.body.length} here`] };
    return;
  }
  // Marks count the bytes of data escaped as HTML, and a response of another type is encoded afresh.
  const isTraced = build.release.manifest.escape === 'none' || mediaTypeOf(ours) === 'text/html';
  const page = Buffer.from(ourText);
  const originsOf = (positions: readonly number[]): string[] =>
    positions.slice(0, isTraced ? MAX_POSITIONS : 0).flatMap((position) => {
      return trace.originOf(page, Buffer.byteLength(ourText.slice(0, position))) ?? [];
    });
  const found = textDifferences(theirText, ourText, ignored);
  const text = found
    .slice(0, MAX_TEXT_DIFFERENCES)
    .map((difference) => ({ ...difference, origins: [...new Set(originsOf(difference.positions))] }));
  if (text.length > 0) yield { ...empty, text, omitted: found.length - text.length };
}
