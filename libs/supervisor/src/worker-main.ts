// The entry point of a worker process. It acts on the primary's messages, and Node ends it if the primary dies.

import { inspect } from 'node:util';
import { SamovarError, codeOf } from '@samovar/common';
import { EdgeMetrics, logStrayErrors } from '@samovar/http';
import { Logs, createRegistry, snapshotOf } from '@samovar/telemetry';
import { PageServer } from './page-server';
import type { WorkerConfig } from './worker-config';
import type { PrimaryMessage, WorkerMessage } from './messages';

const registry = createRegistry();
let server: PageServer | undefined;
let stopped: Promise<void> | undefined;

process.on('message', (message: PrimaryMessage) => void handle(message).catch(fail));
// A terminal or service manager signals every process, so a worker may get both a signal and the primary's 'stop'.
for (const signal of ['SIGINT', 'SIGTERM'])
  process.on(signal, () => void handle({ type: 'stop' }).catch(fail));
process.stdout.on('error', (error) => {
  // EPIPE means that the log's reader has gone, which is no reason to stop serving.
  if (codeOf(error) !== 'EPIPE') throw error;
});

async function handle(message: PrimaryMessage): Promise<void> {
  switch (message.type) {
    case 'start':
      return start(message.config);
    case 'listen':
      return send({ type: 'listening', url: await server!.listen(message.port) });
    case 'ping':
      return send({ type: 'pong' });
    case 'measure':
      return measure();
    case 'stop':
      return (stopped ??= stop());
  }
}

async function start(config: WorkerConfig): Promise<void> {
  const { settings } = config.site;
  const logs = new Logs(settings, { fields: { worker: config.worker } });
  logStrayErrors(logs.log);
  server = await PageServer.start(config, {
    logs,
    metrics: new EdgeMetrics(registry, settings),
    onSwitch: () => void send({ type: 'switched' }),
  });
  await send({ type: 'started' });
}

async function measure(): Promise<void> {
  await send({ type: 'measured', snapshot: await snapshotOf(registry) });
}

async function stop(): Promise<void> {
  await send({ type: 'stopping' });
  await server?.stop();
  await measure();
  process.stdout.write('', () => process.exit(0));
}

async function fail(error: unknown): Promise<void> {
  await send({ type: 'failed', problem: error instanceof SamovarError ? error.message : inspect(error) });
  process.exit(1);
}

function send(message: WorkerMessage): Promise<void> {
  return new Promise((resolve) => process.send!(message, () => resolve()));
}
