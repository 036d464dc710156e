import type { INestApplicationContext } from '@nestjs/common';
import { Leader, RedisLink } from '@samovar/cluster';
import { messageOf } from '@samovar/common';
import { CompileThread, logFindings } from '@samovar/compile-service';
import { RedisQueue, JobSigner } from '@samovar/compile-service/workers';
import type { SiteConfig } from '@samovar/config';
import { CompileService, StagingPreviewHost, PublishService, StagingRecord } from '@samovar/publishing';
import { readSigningKey } from '@samovar/release';
import type { RunningServer } from './running';
import { type Premises, openServer } from './server';

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 60_000;

/** `samovar staging`. The settings must name Redis and the signing key. */
export function openStaging(site: SiteConfig): Promise<RunningServer> {
  return openServer(site, async (premises) => {
    const { log, logs, closers, access } = premises;
    const { settings } = site;
    const key = await readSigningKey(settings['cluster.privateKey']!);
    const signer = JobSigner.of(settings, key);
    const link = closers.add(await RedisLink.open(settings, 'staging', log));
    await link.whenConnected();
    await link.checkEvictionPolicy();

    let onFenced!: (error: Error) => void;
    const failure = new Promise<never>((_resolve, reject) => (onFenced = reject));
    // Fencing may come before anyone is waiting for it.
    failure.catch(() => {});
    // The lease comes first: a second staging must touch neither the record nor the queue.
    const leader = closers.add(await Leader.open({ link, key, settings, log, onFenced }));
    const record = await StagingRecord.onDisk(site);
    const thread = closers.add(new CompileThread(site));
    const queue = closers.add(await RedisQueue.open(settings, signer, thread, log));
    const previewHost = closers.add(new StagingPreviewHost(logs));
    if (!access.hasTokens)
      log.warn('there are no operators, so nobody can publish or log in. Set SAMOVAR_TOKEN.');

    return {
      backing: { mode: 'staging', link, leader, record, thread, queue, previewHost },
      failure,
      attach: (app) => ({
        async start() {
          const publisher = app.get(PublishService);
          if (publisher.isClusterNew) await publishFirst(publisher, premises);
          else warmUp(app, premises);
        },
      }),
    };
  });
}

/**
 * No failure stops staging. Errors in templates and refusals wait for the operator; anything else may pass,
 * as when Redis or a template server is starting too, and is tried again in the background.
 */
async function publishFirst(
  publisher: PublishService,
  premises: Premises,
  wait = FIRST_RETRY_MS,
): Promise<void> {
  const { log, startup } = premises;
  startup.reach('templates');
  try {
    const { compilation } = await publisher.publishFirst({
      operator: 'staging',
      onProgress: startup.onCompiling,
    });
    logFindings(log, compilation?.diagnostics ?? []);
  } catch {
    // The failure is in the audit trail, and so in the log.
    setTimeout(() => {
      if (publisher.isClusterNew)
        void publishFirst(publisher, premises, Math.min(2 * wait, LONGEST_RETRY_MS));
    }, wait).unref();
  }
}

/** Makes the first publish after a restart as quick as any other, without holding up a rollback. */
function warmUp(app: INestApplicationContext, { log }: Premises): void {
  app
    .get(CompileService)
    .dryRun()
    .catch((error: unknown) => log.warn(`cannot read the site: ${messageOf(error)}`));
}
