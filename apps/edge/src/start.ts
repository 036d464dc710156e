import type { SiteConfig } from '@samovar/config';
import { Front, type LocalCode } from '@samovar/supervisor';
import { Logs, logStrayErrors } from '@samovar/telemetry';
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
 * @param readCode reads the types of the site's applications. It is called once the workers are loading.
 * @throws SamovarError
 */
export async function startEdge(site: SiteConfig, readCode: () => Promise<LocalCode>): Promise<RunningEdge> {
  const { settings } = site;
  const logs = new Logs(settings);
  logStrayErrors(logs.log);
  const front = await Front.open(site, logs);

  let phase: 'starting' | 'running' | 'draining' = 'starting';
  let ops: RunningOps | undefined;
  const stop = async (): Promise<void> => {
    phase = 'draining';
    await front.stop();
    await ops?.close();
  };

  try {
    const [code, opsModule] = await Promise.all([
      readCode(),
      // Only the ops port uses Nest, so an edge without one is spared the time to load it.
      settings['server.opsPort'] === undefined ? null : import('./ops/start-ops.js'),
    ]);
    ops = await opsModule?.startOps(settings, {
      whyNotReady: () => (phase === 'running' ? front.whyNotReady : phase),
      metrics: () => front.metrics(),
    });
    const url = await front.start(code);
    phase = 'running';
    if (front.whyNotReady === 'no release') logs.log.warn(NO_RELEASE);
    return { url, opsUrl: ops?.url ?? null, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
