import { CompileThread } from '@samovar/compile-service';
import type { SiteConfig } from '@samovar/config';
import type { Running, RunningServer } from './running';

export type { Running, RunningServer };

// Each command loads only what it runs: `serve` needs no BullMQ, and a worker no Nest.

export async function openServe(site: SiteConfig): Promise<RunningServer> {
  // The compiler loads on its own thread while this one loads everything else.
  const thread = new CompileThread(site);
  thread.warmUp();
  return (await import('./open-serve.js')).openServe(site, thread);
}

export async function openStaging(site: SiteConfig, stopping?: AbortSignal): Promise<RunningServer> {
  return (await import('./open-staging.js')).openStaging(site, stopping);
}

export async function openWorker(site: SiteConfig): Promise<Running> {
  return (await import('./open-worker.js')).openWorker(site);
}
