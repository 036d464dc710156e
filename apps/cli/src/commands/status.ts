import type { Edge, Status, Tally } from '@samovar/control';
import type { Command } from 'commander';
import { type ControlFlags, callStaging, defineControlCommand } from '../control/connection';
import { duration, oneLine } from '../control/format';
import { count, paint, print, printJson, printTable, printWarning } from '../terminal';

export function statusCommand(): Command {
  return defineControlCommand('status', {
    examples: ['samovar status --staging 127.0.0.1:50051'],
  }).action(async ({ json }: ControlFlags, command: Command) => {
    const status = await callStaging(command, (client) => client.status());
    if (json) return printJson(status);
    printOverview(status);
    printEdges(status.edges);
    if (!status.connected)
      printWarning('staging cannot reach Redis, so the edges are shown as last heard of.');
  });
}

function printOverview({ cluster, release, candidate, canary }: Status): void {
  const line = (label: string, text: string): void => print(`${paint('bold', label.padEnd(10))} ${text}`);
  line('Cluster', cluster);
  line('Live', release ?? 'nothing has been published yet');
  if (canary) {
    const { percent, onCanary, onLive } = canary;
    line('Canary', `${canary.release} for ${percent}% of visitors`);
    line('', `${errorRate(onCanary!)}, against ${errorRate(onLive!)} on the live release`);
  }
  if (candidate && candidate !== release && candidate !== canary?.release) line('Candidate', candidate);
  print();
}

function errorRate({ errors, requests }: Tally): string {
  return `${count(errors, 'error')} in ${count(requests, 'request')}`;
}

function printEdges(edges: readonly Edge[]): void {
  if (edges.length === 0) return print('No edge is running.');
  printTable(['EDGE', 'RELEASE', 'HEALTH', 'REQUESTS', 'ERRORS'], edges.map(rowOf));
  const refusing = edges.filter(({ refusal }) => refusal);
  if (refusing.length > 0) print();
  for (const { id, refusal } of refusing) {
    print(
      `${oneLine(id)} ${paint('red', 'refused')} ${oneLine(`${refusal!.release ?? 'a release'}: ${refusal!.reason}`)}`,
    );
  }
}

function rowOf({ id, release, canary, health, lagMillis, lastSeen, requests, errors }: Edge): string[] {
  const serves = `${release ?? 'none'}${canary ? ` + ${canary}` : ''}`;
  const lag = health === 'behind' ? ` by ${duration(lagMillis)}` : '';
  const since = health === 'silent' ? ` since ${lastSeen.slice(11, 19)} UTC` : '';
  return [id, serves, health + lag + since, String(requests), String(errors)].map(oneLine);
}
