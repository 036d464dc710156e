import { Leader, LocalCluster } from '@samovar/cluster';
import { SamovarError } from '@samovar/common';
import { type CompileThread, LocalQueue } from '@samovar/compile-service';
import type { SiteConfig } from '@samovar/config';
import { DevServer, LocalEdge } from '@samovar/dev-server';
import { CompileService, HistoryService, PublishService, StagingRecord } from '@samovar/publishing';
import type { RunningServer } from './running';
import { openServer } from './server';

/** `samovar serve`: staging and one edge, speaking the cluster's protocol within this process. */
export function openServe(site: SiteConfig, thread: CompileThread): Promise<RunningServer> {
  return openServer(site, async (context) => {
    const { log, startup, resources } = context;
    const { settings } = site;
    resources.add(thread);
    if (settings['serve.release'] && settings['serve.watch']) {
      throw new SamovarError('a built release has no sources to watch', {
        remedy: 'Give --release or --watch.',
      });
    }
    const cluster = new LocalCluster(settings['cluster.name']);
    const link = cluster.link('staging');
    const leader = resources.add(await Leader.open({ link, key: cluster.key, settings, log }));
    const edge = resources.add(new LocalEdge(cluster, context));
    const [record, queue] = [StagingRecord.inMemory(), new LocalQueue()];
    return {
      backend: { mode: 'serve', link, leader, record, thread, queue, previewHost: edge },
      attach: (app) =>
        new DevServer({
          settings,
          log,
          startup,
          edge,
          compiles: app.get(CompileService),
          publisher: app.get(PublishService),
          history: app.get(HistoryService),
        }),
    };
  });
}
