import { STATUS_CODES } from 'node:http';
import type { Settings } from '@samovar/config';
import { Counter, type Registry } from 'prom-client';
import { Durations, bucketOf } from './durations';
import { type Family, type Labels, type Sample, expose } from './family';
import { PREFIX } from './registry';

/** The fields of the host's `RequestReport` that the metrics read. */
export interface CountedRequest {
  readonly release: string | null;
  readonly kind: string;
  readonly template: string | null;
  readonly action: string | null;
  readonly status: number;
  readonly bytes: number;
  readonly millis: number;
  /** The error that ended the request. If it has a `limit` property, it counts as a breach of that limit. */
  readonly fault: object | null;
  readonly blockedValues?: number;
}

// Values of the `template` label that no template can have.
const ASSET = '(asset)';
const NONE = '(none)';
const OTHER = '(other)';

const LIMITS = ['cpu', 'time', 'output', 'size', 'depth'];

/** Metrics are kept for the live release, the canary, and two earlier releases to compare them with. */
const MAX_RELEASES = 4;

class TemplateTally {
  readonly durations = new Durations();
  readonly byStatus = new Map<number | string, number>();
  /** Status 200 is counted here and not in `byStatus`, which saves most requests a map lookup. */
  ok = 0;
  bytes = 0;
  faults = 0;
  blockedValues = 0;
}

class ReleaseTally {
  readonly durations = new Durations();
  ok = 0;
  errors = 0;
}

/** Counts requests by template and by release. Counting one allocates nothing. */
export class RequestMetrics {
  private readonly templates = new Map([ASSET, NONE].map((name) => [name, new TemplateTally()]));
  private readonly releases = new Map<string, ReleaseTally>();
  private readonly breaches: Counter<'limit'>;
  private spareLabels: number;

  constructor(registry: Registry, settings: Settings) {
    this.spareLabels = settings['instrumentation.enabled'] ? settings['metrics.maxTemplates'] : 0;
    this.exposeTemplates(registry);
    this.exposeReleases(registry);
    this.breaches = new Counter({
      name: `${PREFIX}limit_breaches_total`,
      help: 'Requests that a limit ended.',
      labelNames: ['limit'],
      registers: [registry],
    });
    // Each series starts at 0, because Prometheus sees no increase in one that first appears at 1.
    for (const limit of LIMITS) this.breaches.inc({ limit }, 0);
  }

  /** Starts counting by these releases, and forgets those that have been out of force the longest. */
  noteReleases(inForce: readonly string[]): void {
    for (const release of inForce) {
      const tally = this.releases.get(release) ?? new ReleaseTally();
      this.releases.delete(release);
      this.releases.set(release, tally);
    }
    for (const release of [...this.releases.keys()].slice(0, -MAX_RELEASES)) this.releases.delete(release);
  }

  count({
    release,
    kind,
    template,
    action,
    status,
    bytes,
    millis,
    fault,
    blockedValues,
  }: CountedRequest): void {
    const name = template ?? action ?? (kind === 'asset' ? ASSET : NONE);
    const tally = this.templates.get(name) ?? this.addTemplate(name);
    const bucket = bucketOf(millis);
    tally.durations.add(bucket, millis);
    tally.bytes += bytes;
    if (status === 200) tally.ok++;
    else countStatus(tally, status);
    if (blockedValues) tally.blockedValues += blockedValues;
    if (fault) this.countFault(tally, fault);

    const releaseTally = release !== null && this.releases.get(release);
    if (!releaseTally) return;
    releaseTally.durations.add(bucket, millis);
    if (status >= 500) releaseTally.errors++;
    else releaseTally.ok++;
  }

  private addTemplate(name: string): TemplateTally {
    const label = this.spareLabels > 0 ? name : OTHER;
    if (label === name) this.spareLabels--;
    if (!this.templates.has(label)) this.templates.set(label, new TemplateTally());
    return this.templates.get(label)!;
  }

  private countFault(tally: TemplateTally, fault: object): void {
    tally.faults++;
    const limit = 'limit' in fault && LIMITS.find((known) => known === fault.limit);
    if (limit) this.breaches.inc({ limit });
  }

  private exposeTemplates(registry: Registry): void {
    const add = familiesOver(registry, 'template', this.templates);
    add('counter', 'requests_total', 'Requests answered.', ({ ok, byStatus }, labels) =>
      [[200, ok] as const, ...byStatus].map(([status, value]) => ({ labels: { ...labels, status }, value })),
    );
    add('histogram', 'request_duration_seconds', 'Time taken to answer.', ({ durations }, labels, name) =>
      durations.samples(name, labels),
    );
    add('counter', 'response_bytes_total', 'Bytes of response bodies.', ({ bytes }, labels) => [
      { labels, value: bytes },
    ]);
    add('counter', 'faults_total', 'Requests that an exception or a limit ended.', ({ faults }, labels) => [
      { labels, value: faults },
    ]);
    add('counter', 'blocked_values_total', 'Values that escaping blocked.', ({ blockedValues }, labels) => [
      { labels, value: blockedValues },
    ]);
  }

  private exposeReleases(registry: Registry): void {
    const add = familiesOver(registry, 'release', this.releases);
    add('counter', 'release_responses_total', 'Responses of recent releases.', ({ ok, errors }, labels) => [
      { labels: { ...labels, outcome: 'ok' }, value: ok },
      { labels: { ...labels, outcome: 'error' }, value: errors },
    ]);
    add(
      'histogram',
      'release_response_seconds',
      'Time taken by recent releases.',
      (releaseTally, labels, name) => releaseTally.durations.samples(name, labels),
    );
  }
}

/** A template may set any status, so one that HTTP does not define is counted with its class. */
function countStatus({ byStatus }: TemplateTally, status: number): void {
  const label = status in STATUS_CODES ? status : `${Math.floor(status / 100)}xx`;
  byStatus.set(label, (byStatus.get(label) ?? 0) + 1);
}

type AddFamily<Tally> = (
  type: Family['type'],
  name: string,
  help: string,
  read: (tally: Tally, labels: Labels, name: string) => readonly Sample[],
) => void;

/** Returns a function that registers a metric with series for each tally, labelled with the tally's key. */
function familiesOver<Tally>(
  registry: Registry,
  label: string,
  tallies: ReadonlyMap<string, Tally>,
): AddFamily<Tally> {
  return (type, name, help, read) =>
    expose(registry, { type, name: PREFIX + name, help }, (fullName) =>
      [...tallies].flatMap(([key, tally]) => read(tally, { [label]: key }, fullName)),
    );
}
