// The entry point of a worker process. It does what the front asks.

import { codeOf } from '@samovar/common';
import { logStrayErrors } from '@samovar/telemetry';
import { Channel } from '../channel';
import type { StopReason } from '../protocol';
import type { FrontChannel } from './artifacts';
import { PageServer } from './page-server';
import { dieWithParent } from './watchdog';

let server: PageServer | undefined;
let isStopping = false;

const front: FrontChannel = new Channel(
  process,
  {
    configure(config) {
      server = new PageServer(config, front);
      logStrayErrors(server.log);
      dieWithParent();
    },
    start: (applications) => server!.start(applications),
    load: (release) => server!.load(release),
    unload: (release) => server!.unload(release),
    serve: (serving) => server!.serve(serving),
    listen: (port) => server!.listen(port),
    report: () => server!.report(),
    measure: () => server!.measure(),
    stop: (reason) => void stop(reason),
  },
  (handle) => server!.adopt(handle),
);

// A terminal or service manager signals every process, so a worker may get both a signal and the front's call.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void stop('shut down'));
process.stdout.on('error', (error) => {
  // EPIPE means that the log's reader has gone, which is no reason to stop serving.
  if (codeOf(error) !== 'EPIPE') throw error;
});

async function stop(reason: StopReason): Promise<void> {
  if (isStopping) return;
  isStopping = true;
  void front.call('noteStopping');
  if (server) {
    await server.stop(reason);
    await front.call('noteStopped', server.report(), await server.measure());
  }
  process.stdout.write('', () => process.exit(0));
}
