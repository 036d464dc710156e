import { redisOptionsOf } from '@samovar/cluster';
import type { Settings, SiteConfig } from '@samovar/config';
import { logStrayErrors } from '@samovar/http';
import { readKeyring } from '@samovar/release';
import type { Declarations } from '@samovar/runtime';
import { Logs, OpsServer } from '@samovar/telemetry';
import { hostname } from 'node:os';
import type { Plan } from './plan';
import { WorkerPool } from './processes/pool';
import { ReservedPort } from './processes/port';
import type { Processes } from './processes/processes';
import { SingleProcess } from './processes/single';

const NO_RELEASE =
  'no release yet, so every request gets 503. This edge keeps trying. Unless it has logged a refusal, ' +
  'check that Redis is up, and that staging has published with the same --redis and cluster.name.';

export interface RunningEdge {
  readonly url: string;
  readonly opsUrl: string | null;
  /** Resolves when its requests have been answered and its applications have stopped. */
  stop(): Promise<void>;
}

/**
 * Runs an edge in this process and its workers. It starts with or without Redis, and with or without a release.
 * @param reading the site's declarations, which another process may still be working out
 * @throws SamovarError
 */
export async function startEdge(site: SiteConfig, reading: Promise<Declarations>): Promise<RunningEdge> {
  const { settings } = site;
  const [declarations] = await Promise.all([reading, prepare(settings)]);

  const logs = new Logs(settings);
  logStrayErrors(logs.log);
  const port = await ReservedPort.reserve(settings);
  const plan: Plan = { site, declarations, name: settings['edge.name'] ?? `${hostname()}:${port.number}` };
  const processes: Processes =
    settings['edge.workers'] === 1
      ? new SingleProcess(plan, port, logs)
      : new WorkerPool(plan, port, logs.log);

  let phase: 'starting' | 'running' | 'draining' = 'starting';
  let ops: OpsServer | null = null;
  const stop = async (): Promise<void> => {
    phase = 'draining';
    port.release();
    await processes.stop();
    await ops?.close();
  };

  try {
    ops = await OpsServer.start(settings, {
      whyNotReady() {
        if (phase !== 'running') return phase;
        return processes.hasRelease ? null : 'no release';
      },
      metrics: () => processes.metrics(),
    });
    const url = await processes.start();
    phase = 'running';
    if (!processes.hasRelease) logs.log.warn(NO_RELEASE);
    return { url, opsUrl: ops?.url ?? null, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Reports a mistake in the settings once, before anything has started, and loads what this process will need. */
async function prepare(settings: Settings): Promise<void> {
  redisOptionsOf(settings);
  await readKeyring(settings['cluster.publicKeys']);
  if (settings['edge.workers'] === 1) await import('./nest/application.js');
}
