import type { INestApplicationContext } from '@nestjs/common';
import { Leader, LocalCluster } from '@samovar/cluster';
import { SamovarError } from '@samovar/common';
import { type CompileThread, LocalQueue, bundleOf } from '@samovar/compile-service';
import type { SiteConfig } from '@samovar/config';
import { LocalEdge, Recompiler, SitePages, WatchMode } from '@samovar/dev-server';
import { readReleaseFile } from '@samovar/embed';
import { CompileService, HistoryService, PublishService, StagingRecord } from '@samovar/publishing';
import type { RunningServer } from './running';
import { type Duties, type Premises, openServer } from './server';

/** `samovar serve`: staging and one edge, speaking the cluster's protocol within this process. */
export function openServe(site: SiteConfig, thread: CompileThread): Promise<RunningServer> {
  return openServer(site, async (premises) => {
    const { log, closers } = premises;
    const { settings } = site;
    closers.add(thread);
    if (settings['serve.release'] && settings['serve.watch']) {
      throw new SamovarError('a built release has no sources to watch', {
        remedy: 'Give --release or --watch.',
      });
    }
    const cluster = new LocalCluster(settings['cluster.name']);
    const link = cluster.link('staging');
    const leader = closers.add(await Leader.open({ link, key: cluster.key, settings, log }));
    const edge = closers.add(new LocalEdge(cluster, premises));
    const [record, queue] = [StagingRecord.inMemory(), new LocalQueue()];
    return {
      backing: { mode: 'serve', link, leader, record, thread, queue, previewHost: edge },
      attach: (app) => dutiesOf(app, edge, premises),
    };
  });
}

function dutiesOf(app: INestApplicationContext, edge: LocalEdge, { site, log, startup }: Premises): Duties {
  const { settings } = site;
  const [compiles, history] = [app.get(CompileService), app.get(HistoryService)];
  const recompiler = new Recompiler(compiles, app.get(PublishService), log);
  const watchMode = settings['serve.watch'] ? new WatchMode({ compiles, recompiler, edge, log }) : undefined;
  const pages = new SitePages({ settings, compiles, history, recompiler, edge, watchMode });
  const file = settings['serve.release'];
  const firstBundle = async (): ReturnType<Recompiler['compile']> =>
    file
      ? bundleOf(await readReleaseFile(file, settings['cluster.publicKeys']), new Map())
      : recompiler.compile({ kind: 'all' }, startup.onCompiling);

  return {
    async start() {
      const description = await compiles.describe();
      await watchMode?.watch(description);
      const starting = edge.start(description, {
        authoring: watchMode?.authoring,
        onProgress: (step) => startup.reach(step.stage, step),
      });
      const [bundle] = await Promise.all([firstBundle(), starting.then(() => startup.reach('templates'))]);
      await recompiler.activate(bundle, 'first release');
      watchMode?.begin();
    },
    site: (request, response) => pages.handle(request, response),
    system: watchMode && ((request, response) => watchMode.reload.handle(request, response)),
    close: () => watchMode?.close(),
  };
}
