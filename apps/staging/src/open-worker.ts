import { CompileThread } from '@samovar/compile-service';
import { JobQueues, JobSigner, workOnShards } from '@samovar/compile-service/workers';
import type { SiteConfig } from '@samovar/config';
import { readSigningKey } from '@samovar/release';
import { Logs, OpsServer, createRegistry } from '@samovar/telemetry';
import { ResourceStack } from './resource-stack';
import type { Running } from './running';

/** `samovar worker`. The settings must name Redis, and the workers' secret or the signing key. */
export function openWorker(site: SiteConfig): Promise<Running> {
  return ResourceStack.around(async (resources) => {
    const { settings } = site;
    const { log } = new Logs(settings);
    const keyFile = settings['cluster.privateKey'];
    const signer = JobSigner.of(settings, keyFile ? await readSigningKey(keyFile) : undefined);
    const thread = resources.add(new CompileThread(site));
    const jobs = resources.add(new JobQueues(settings, log));
    await Promise.all([jobs.whenConnected(), thread.describe()]);
    // The applications may have been updated since the last compile.
    const worker = workOnShards(jobs, signer, thread, log, () => thread.refresh());
    const registry = createRegistry();
    const ops = await OpsServer.start(settings, {
      whyNotReady: () => (jobs.isConnected ? null : 'Redis is away'),
      metrics: () => registry.metrics(),
    });
    if (ops) resources.add(ops);
    return {
      opsUrl: ops?.url ?? null,
      ready: worker.waitUntilReady().then(() => {}),
      failure: new Promise<never>(() => {}),
      stop: () => resources.close(),
    };
  });
}
