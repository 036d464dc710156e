import { type CompiledTemplate, type Compiler, type TemplateSource, scheduleOf } from '@samovar/compiler';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import type { CompilerSetup } from '../setup';
import type { HelperData } from './helper-main';
import { type Shard, compileShards, receiveResults, sendResults } from './shards';

/** A worker thread needs the built file, even when this module runs from its source. */
const ENTRY = path.join(__dirname, '../../../dist/compile/parallel/helper-main.js');

/** A new thread starts with cold code, so it must have this much to do before it saves any time. */
const TEMPLATES_PER_THREAD = 500;
/** Each thread holds a copy of the sources. */
const MAX_THREADS = 4;
const SHARD_SIZE = 20;

export interface ParallelRequest {
  readonly compiler: Compiler;
  readonly setup: CompilerSetup;
  readonly sources: ReadonlyMap<string, TemplateSource>;
  readonly previous: ReadonlyMap<string, CompiledTemplate>;
  readonly names: readonly string[];
  /** How many threads work, including the calling one. */
  readonly threads: number;
  readonly onProgress?: (done: number, total: number) => void;
}

export function threadsFor(templates: number): number {
  return Math.min(MAX_THREADS, availableParallelism(), Math.floor(templates / TEMPLATES_PER_THREAD));
}

/**
 * Compiles `names` on this thread and on helpers, and gives `previous` with the new results. Those of a
 * helper that fails, as for lack of memory, are just missing, so the caller's own compile makes them.
 */
export async function compileInParallel(request: ParallelRequest): Promise<Map<string, CompiledTemplate>> {
  const { compiler, setup, sources, previous, names, threads, onProgress } = request;
  const { called, uncalled } = scheduleOf(names, sources);
  const wanted = new Set(names);
  const shards = [
    ...shardsOf(
      called.filter((name) => wanted.has(name)),
      true,
    ),
    ...shardsOf(uncalled, false),
  ];
  const shared = { sources, shards, next: new Int32Array(new SharedArrayBuffer(4)) };

  const [own, ...others] = connect(threads) as [MessagePort[], ...MessagePort[][]];
  const helpers = others.map((peers) => runHelper({ ...shared, setup, peers, collector: peers[0] }));
  try {
    sendResults(
      own,
      called.flatMap((name) => (!wanted.has(name) && previous.get(name)) || []),
    );
    const known = new Map(previous);
    compileShards(compiler, { ...shared, peers: own }, known, (index) =>
      onProgress?.(Math.min(index * SHARD_SIZE, names.length), names.length),
    );
    await Promise.all(helpers.map(({ finished }) => finished));
    receiveResults(own, known);
    return known;
  } finally {
    for (const { worker } of helpers) void worker.terminate();
    for (const port of own) port.close();
  }
}

function* shardsOf(names: readonly string[], isCalled: boolean): Iterable<Shard> {
  for (let at = 0; at < names.length; at += SHARD_SIZE)
    yield { names: names.slice(at, at + SHARD_SIZE), isCalled };
}

/** Gives each thread a port to every other, in the order of the threads. */
function connect(threads: number): MessagePort[][] {
  const ports: MessagePort[][] = [];
  while (ports.length < threads) {
    const channels = ports.map(() => new MessageChannel());
    channels.forEach(({ port1 }, thread) => ports[thread]!.push(port1));
    ports.push(channels.map(({ port2 }) => port2));
  }
  return ports;
}

function runHelper(workerData: HelperData): { worker: Worker; finished: Promise<unknown> } {
  const worker = new Worker(ENTRY, { workerData, transferList: [...workerData.peers] });
  return {
    worker,
    finished: new Promise((resolve) =>
      worker.on('message', resolve).on('error', resolve).on('exit', resolve),
    ),
  };
}
