import { parentPort, workerData } from 'node:worker_threads';
import { type CompilerSetup, createCompiler } from '../setup';
import { type SharedCompile, compileShards } from './shards';

export interface HelperData extends SharedCompile {
  readonly setup: CompilerSetup;
}

const data = workerData as HelperData;
compileShards(createCompiler(data.setup), data, new Map());
parentPort!.postMessage('finished');
