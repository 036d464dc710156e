import { redisOptionsOf } from '@samovar/cluster';
import type { Settings, SiteConfig } from '@samovar/config';
import { logStrayErrors } from '@samovar/http';
import { readKeyring } from '@samovar/release';
import type { Declarations } from '@samovar/runtime';
import { ReservedPort, SingleProcess, type Supervisor, WorkerPool } from '@samovar/supervisor';
import { Logs } from '@samovar/telemetry';
import { hostname } from 'node:os';
import type { RunningOps } from './ops/start-ops';

const NO_RELEASE =
  'no release yet, so every request gets 503. This edge keeps trying. Unless it has logged a refusal, ' +
  'check that Redis is up, and that staging has published with the same --redis and cluster.name.';

export interface RunningEdge {
  readonly url: string;
  readonly opsUrl: string | null;
  /** Resolves when the edge has answered its requests and stopped its applications. */
  stop(): Promise<void>;
}

/**
 * Runs an edge in this process and its workers. It starts with or without Redis, and with or without a release.
 * @param reading the site's declarations, which another process may still be working out
 * @throws SamovarError
 */
export async function startEdge(site: SiteConfig, reading: Promise<Declarations>): Promise<RunningEdge> {
  const { settings } = site;
  const [declarations, , opsModule] = await Promise.all([
    reading,
    checkSettings(settings),
    // Only the ops port uses Nest, so an edge without one is spared the time to load it.
    settings['server.opsPort'] === undefined ? null : import('./ops/start-ops.js'),
  ]);

  const logs = new Logs(settings);
  logStrayErrors(logs.log);
  const port = await ReservedPort.reserve(settings);
  const config = { site, declarations, name: settings['edge.name'] ?? `${hostname()}:${port.number}` };
  const supervisor: Supervisor =
    settings['edge.workers'] === 1
      ? new SingleProcess(config, port, logs)
      : new WorkerPool(config, port, logs.log);

  let phase: 'starting' | 'running' | 'draining' = 'starting';
  let ops: RunningOps | undefined;
  const stop = async (): Promise<void> => {
    phase = 'draining';
    port.release();
    await supervisor.stop();
    await ops?.close();
  };

  try {
    ops = await opsModule?.startOps(settings, {
      whyNotReady() {
        if (phase !== 'running') return phase;
        return supervisor.hasRelease ? null : 'no release';
      },
      metrics: () => supervisor.metrics(),
    });
    const url = await supervisor.start();
    phase = 'running';
    if (!supervisor.hasRelease) logs.log.warn(NO_RELEASE);
    return { url, opsUrl: ops?.url ?? null, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Checks the settings before any worker starts, so that a mistake is reported once and not by each worker. */
async function checkSettings(settings: Settings): Promise<void> {
  redisOptionsOf(settings);
  await readKeyring(settings['cluster.publicKeys']);
}
