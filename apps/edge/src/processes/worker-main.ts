// The program of a worker. It does as the primary says, and Node ends it if the primary dies.

import { inspect } from 'node:util';
import { SamovarError, codeOf } from '@samovar/common';
import { Logs, createRegistry, snapshotOf } from '@samovar/telemetry';
import { EdgeApplication } from '../nest/application';
import type { Plan } from '../plan';
import { EdgeMetrics } from '@samovar/http';
import type { Order, Report } from './messages';
import { logStrayErrors } from '@samovar/http';

const registry = createRegistry();
let application: EdgeApplication | undefined;
let stopped: Promise<void> | undefined;

process.on('message', (order: Order) => void obey(order).catch(fail));
// A terminal or a service manager signals every process of the edge, and the primary then says so again.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void obey({ type: 'stop' }).catch(fail));
process.stdout.on('error', (error) => {
  // The reader of the log has left, which is no reason to stop serving.
  if (codeOf(error) !== 'EPIPE') throw error;
});

async function obey(order: Order): Promise<void> {
  switch (order.type) {
    case 'start':
      return start(order.plan);
    case 'listen':
      return tell({ type: 'listening', url: await application!.listen(order.port) });
    case 'ping':
      return tell({ type: 'pong' });
    case 'measure':
      return measure();
    case 'stop':
      return (stopped ??= stop());
  }
}

async function start(plan: Plan): Promise<void> {
  const { settings } = plan.site;
  const logs = new Logs(settings, { fields: { worker: plan.worker } });
  logStrayErrors(logs.log);
  application = await EdgeApplication.start(plan, {
    logs,
    metrics: new EdgeMetrics(registry, settings),
    onSwitch: () => void tell({ type: 'switched' }),
  });
  await tell({ type: 'started' });
}

async function measure(): Promise<void> {
  await tell({ type: 'measured', snapshot: await snapshotOf(registry) });
}

async function stop(): Promise<void> {
  await tell({ type: 'stopping' });
  await application?.stop();
  await measure();
  process.stdout.write('', () => process.exit(0));
}

async function fail(error: unknown): Promise<void> {
  await tell({ type: 'failed', problem: error instanceof SamovarError ? error.message : inspect(error) });
  process.exit(1);
}

function tell(report: Report): Promise<void> {
  return new Promise((resolve) => process.send!(report, () => resolve()));
}
