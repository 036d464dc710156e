import type { INestApplicationContext } from '@nestjs/common';
import { Leader, RedisLink, readSigningKey } from '@samovar/cluster';
import { type SiteConfig, messageOf } from '@samovar/config';
import { CompileThread } from './compile/compile-thread';
import { CompileService } from './compile/compile.service';
import { logFindings } from './compile/findings';
import { OwnHost } from './preview/own-host';
import { PublishService } from './publish/publish.service';
import { RedisQueue } from './queue/redis-queue';
import { Seal } from './queue/seal';
import { StagingRecord } from './record/record';
import type { RunningServer } from './running';
import { type Premises, openServer } from './server';

/** `samovar staging`. The settings must name Redis and the signing key. */
export function openStaging(site: SiteConfig): Promise<RunningServer> {
  return openServer(site, async (premises) => {
    const { log, logs, closers, access } = premises;
    const { settings } = site;
    const key = await readSigningKey(settings['cluster.privateKey']!);
    const seal = Seal.of(settings, key);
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
    const queue = closers.add(await RedisQueue.open(settings, seal, thread, log));
    const previewHost = closers.add(new OwnHost(logs));
    if (!access.hasTokens)
      log.warn('there are no operators, so nobody can publish or log in. Set SAMOVAR_TOKEN.');

    const isNew = (): boolean => record.activations.entries.length === 0 && !leader.isRecordBehind;
    return {
      backing: { mode: 'staging', link, leader, record, thread, queue, previewHost },
      failure,
      attach: (app) => ({
        start: async () => (isNew() ? publishFirst(app, premises) : warmUp(app, premises)),
      }),
    };
  });
}

/** A failure does not stop staging: the operator mends the site, and publishes. */
async function publishFirst(app: INestApplicationContext, { log, startup }: Premises): Promise<void> {
  startup.reach('templates');
  const caller = { operator: 'staging', onProgress: startup.onCompiling };
  const outcome = await app
    .get(PublishService)
    .publish({ message: 'first release' }, caller)
    // It is in the audit trail, and so in the log.
    .catch(() => null);
  if (outcome?.compilation) logFindings(log, outcome.compilation.diagnostics);
}

/** Makes the first publish after a restart as quick as any other, without holding up a rollback. */
function warmUp(app: INestApplicationContext, { log }: Premises): void {
  app
    .get(CompileService)
    .survey()
    .catch((error: unknown) => log.warn(`cannot read the site: ${messageOf(error)}`));
}
