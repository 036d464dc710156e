import type { CompiledTemplate, Compiler, TemplateSource } from '@samovar/compiler';
import { asBuffer } from '@samovar/release';
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { decodeRecords, encodeRecords } from '../records';

export interface Shard {
  readonly names: readonly string[];
  /** Whether later shards call these templates, so that every thread wants the results. */
  readonly isCalled: boolean;
}

/** One thread's view of a compile that several share. */
export interface SharedCompile {
  readonly sources: ReadonlyMap<string, TemplateSource>;
  readonly shards: readonly Shard[];
  /** The index of the next shard, in memory that all the threads see. */
  readonly next: Int32Array;
  /** A port to each of the other threads. */
  readonly peers: readonly MessagePort[];
  /** The one of `peers` that collects all the results. It is unset on that thread itself. */
  readonly collector?: MessagePort;
}

/**
 * Compiles shards until none is left. No thread ever waits for another: one that needs a template which
 * has not arrived yet compiles it too.
 * @param known earlier results, to which those of this thread and of its peers are added
 */
export function compileShards(
  compiler: Compiler,
  { sources, shards, next, peers, collector }: SharedCompile,
  known: Map<string, CompiledTemplate>,
  onShard?: (index: number) => void,
): void {
  const fresh: CompiledTemplate[] = [];
  function* claimNames(): Iterable<string> {
    for (let index; (index = Atomics.add(next, 0, 1)) < shards.length;) {
      const { names, isCalled } = shards[index]!;
      onShard?.(index);
      receiveResults(peers, known);
      yield* names;
      sendResults(isCalled ? peers : peers.filter((peer) => peer === collector), fresh.splice(0));
    }
  }
  compiler.compile(sources, {
    previous: known,
    only: claimNames(),
    onResult(template) {
      if (known.get(template.name) !== template) fresh.push(template);
      known.set(template.name, template);
    },
  });
}

export function sendResults(ports: readonly MessagePort[], templates: readonly CompiledTemplate[]): void {
  if (ports.length === 0) return;
  const records = encodeRecords(templates);
  for (const port of ports) port.postMessage(records);
}

export function receiveResults(ports: readonly MessagePort[], known: Map<string, CompiledTemplate>): void {
  for (const port of ports) {
    for (let received; (received = receiveMessageOnPort(port));) {
      for (const template of decodeRecords(asBuffer(received.message as Uint8Array)))
        if (template) known.set(template.name, template);
    }
  }
}
