import type { INestApplicationContext } from '@nestjs/common';
import { Leader, RedisLink, standBy } from '@samovar/cluster';
import { messageOf } from '@samovar/common';
import { CompileThread, logFindings } from '@samovar/compile-service';
import { RedisQueue, JobSigner } from '@samovar/compile-service/workers';
import type { SiteConfig } from '@samovar/config';
import {
  CompileService,
  Endpoint,
  RecordFolder,
  StagingPreviewHost,
  PublishService,
  StagingRecord,
} from '@samovar/publishing';
import { readSigningKey } from '@samovar/release';
import type { ServerContext } from './context';
import type { RunningServer } from './running';
import { openServer } from './server';

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 60_000;

/**
 * `samovar staging`. The settings must name Redis and the signing key.
 * @param stopping ends a standby's wait
 */
export function openStaging(site: SiteConfig, stopping?: AbortSignal): Promise<RunningServer> {
  return openServer(site, async (context) => {
    const { log, logs, resources, access, startup } = context;
    const { settings } = site;
    // A standby must not discover a mistake in its webhooks only as it takes over.
    Endpoint.allOf(site);
    const key = await readSigningKey(settings['cluster.privateKey']!);
    const signer = JobSigner.of(settings, key);
    const link = resources.add(await RedisLink.open(settings, 'staging', log));
    await link.whenConnected();
    await link.checkEvictionPolicy();

    let onFenced!: (error: Error) => void;
    const failure = new Promise<never>((_resolve, reject) => (onFenced = reject));
    // Fencing may come before anyone is waiting for it.
    failure.catch(() => {});
    const folder = RecordFolder.of(site);
    const options = {
      link,
      key,
      settings,
      log,
      onFenced,
      ownsRecord: async () => !(await folder.isTakenOver()),
    };
    // The lease comes first: a second staging must touch neither the record nor the queue.
    startup.isStandby = settings['staging.standby'];
    const leader = resources.add(
      await (startup.isStandby ? standBy(options, stopping) : Leader.open(options)),
    );
    startup.isStandby = false;
    await resources.add(folder).claim(() => leader.renewLease());
    const record = await StagingRecord.onDisk(folder);
    const thread = resources.add(new CompileThread(site));
    const queue = resources.add(await RedisQueue.open(settings, link.fence, signer, thread, log));
    const previewHost = resources.add(new StagingPreviewHost(logs));
    if (!access.hasTokens)
      log.warn('there are no operators, so nobody can publish or log in. Set SAMOVAR_TOKEN.');

    return {
      backend: { mode: 'staging', link, leader, record, thread, queue, previewHost },
      failure,
      attach: (app) => ({
        async start() {
          if (site.hasNoFolder) return;
          const publisher = app.get(PublishService);
          if (publisher.isClusterNew) await publishFirst(publisher, context);
          else warmUp(app, context);
        },
      }),
    };
  });
}

/**
 * Publishes a new cluster's first release, and never stops staging. Template errors and refusals by edges are
 * left for the operator. Any other failure, such as Redis still starting, is retried in the background.
 */
async function publishFirst(
  publisher: PublishService,
  context: ServerContext,
  wait = FIRST_RETRY_MS,
): Promise<void> {
  const { log, startup } = context;
  startup.reach('templates');
  try {
    const { compilation } = await publisher.publishFirst({
      operator: 'staging',
      onProgress: startup.onCompiling,
    });
    logFindings(log, compilation?.diagnostics ?? []);
    for (const warning of compilation?.warnings ?? []) log.warn(warning);
  } catch {
    // The failure is in the audit trail, and so in the log.
    setTimeout(() => {
      if (publisher.isClusterNew) void publishFirst(publisher, context, Math.min(2 * wait, LONGEST_RETRY_MS));
    }, wait).unref();
  }
}

/**
 * Compiles in the background, so that the first publish after a restart is fast and a rollback need not wait.
 */
function warmUp(app: INestApplicationContext, { log }: ServerContext): void {
  app
    .get(CompileService)
    .dryRun()
    .catch((error: unknown) => log.warn(`cannot read the site: ${messageOf(error)}`));
}
