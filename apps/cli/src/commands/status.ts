import type { Edge, RedisMemory, Status, Tally } from '@samovar/control';
import type { Command } from 'commander';
import { type ControlFlags, callStaging, defineControlCommand } from '../control/connection';
import { duration, oneLine, size } from '../control/format';
import { count, paint, print, printJson, printTable, printWarning } from '../terminal';

export function statusCommand(): Command {
  return defineControlCommand('status', {
    examples: ['samovar status --staging 127.0.0.1:50051', 'samovar status --check'],
  })
    .option('--check', 'exit with 1 unless Redis, the record and every edge are healthy')
    .action(async ({ json, check }: ControlFlags & { check?: boolean }, command: Command) => {
      const status = await callStaging(command, (client) => client.status());
      const problems = problemsOf(status);
      if (check && problems.length > 0) process.exitCode = 1;
      if (json) return printJson(status);
      printOverview(status);
      printEdges(status.edges);
      // Problems are part of the result, unless they fail the command or make the result doubtful.
      const report = check || !status.connected ? printWarning : printProblem;
      for (const problem of problems) report(`${oneLine(problem)}.`);
    });
}

function printProblem(problem: string): void {
  print(`${paint('yellow', 'problem:')} ${problem}`);
}

/** A 0.1.0 staging lists no problems, so its health is judged from what it does report. */
function problemsOf({ hasGuards, problems, connected, release, edges }: Status): readonly string[] {
  if (hasGuards) return problems;
  if (!connected) return ['staging cannot reach Redis, so the edges are shown as last heard of'];
  const isHealthy = release && edges.length > 0 && edges.every(({ health }) => health === 'healthy');
  return isHealthy ? [] : ['the cluster is not healthy'];
}

function printOverview({ cluster, release, candidate, canary, redisMemory }: Status): void {
  const line = (label: string, text: string): void => print(`${paint('bold', label.padEnd(10))} ${text}`);
  line('Cluster', cluster);
  line('Live', release ?? 'nothing has been published yet');
  if (canary) {
    const { percent, onCanary, onLive } = canary;
    line('Canary', `${canary.release} for ${percent}% of visitors`);
    line('', `${errorRate(onCanary!)}, against ${errorRate(onLive!)} on the live release`);
    if (onCanary!.measured > 0) {
      line('', `${describeResponses(onCanary!)} on the canary`);
      line('', `${describeResponses(onLive!)} on the live release`);
    }
  }
  if (candidate && candidate !== release && candidate !== canary?.release) line('Candidate', candidate);
  if (redisMemory) line('Redis', describeMemory(redisMemory));
  print();
}

function describeMemory({ usedBytes, maxBytes }: RedisMemory): string {
  if (!maxBytes) return `${size(usedBytes)}, with no limit`;
  return `${size(usedBytes)} of ${size(maxBytes)} (${Math.floor((usedBytes / maxBytes) * 100)}%)`;
}

function errorRate({ errors, requests }: Tally): string {
  return `${count(errors, 'error')} in ${count(requests, 'request')}`;
}

function describeResponses({ measured, notFound, medianMillis, p95Millis }: Tally): string {
  if (measured === 0) return 'no requests';
  return `${notFound} of ${measured} not found (404), median ${duration(medianMillis!)}, p95 ${duration(p95Millis!)}`;
}

function printEdges(edges: readonly Edge[]): void {
  if (edges.length === 0) return print('No edge is running.');
  printTable(['EDGE', 'RELEASE', 'HEALTH', 'REQUESTS', 'ERRORS', 'APPLICATIONS'], edges.map(rowOf));
  const separate = edges.filter(
    ({ hasEmbeddedDatabase, health }) => hasEmbeddedDatabase && health !== 'silent',
  );
  if (separate.length > 1)
    printWarning(
      `${separate.length} edges each have an embedded database of their own, so visitors see different data.`,
    );
  const refusing = edges.filter(({ refusal }) => refusal);
  if (refusing.length > 0) print();
  for (const { id, refusal } of refusing) {
    print(
      `${oneLine(id)} ${paint('red', 'refused')} ${oneLine(`${refusal!.release ?? 'a release'}: ${refusal!.reason}`)}`,
    );
  }
}

function rowOf(edge: Edge): string[] {
  const { id, release, canary, health, lagMillis, lastSeen, requests, errors } = edge;
  const code = [...new Set([edge.applications ?? 'unknown', edge.canaryApplications])]
    .filter(Boolean)
    .join(' + ');
  const serves = `${release ?? 'none'}${canary ? ` + ${canary}` : ''}`;
  const lag = health === 'behind' ? ` by ${duration(lagMillis)}` : '';
  const since = health === 'silent' ? ` since ${lastSeen.slice(11, 19)} UTC` : '';
  return [id, serves, health + lag + since, String(requests), String(errors), code].map(oneLine);
}
