import { SamovarError } from '@samovar/common';
import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { type Input, areCurrent } from '../program/inputs';
import type { Reading, Reply, Request } from './request';

const FORMAT = 1;

/**
 * The reader's entry point. It is always the built file, because a child process cannot run the TypeScript
 * sources.
 */
const READER = path.resolve(__dirname, '../../dist/site/process.js');

interface Kept {
  readonly format: number;
  readonly reader: string;
  readonly request: Request;
  readonly reading: Reading;
  readonly inputs: readonly Input[];
}

/** The result cached in `folder` if none of the files behind it has changed; otherwise a new one. */
export async function readCached(request: Request, folder: string): Promise<Reading> {
  if (request.contexts.length === 0 && request.imports.every(({ module }) => !module)) {
    return {
      contexts: [],
      types: [],
      aliases: [],
      forwards: [],
      imports: request.imports.map(({ name }) => name),
      warnings: [],
      files: [],
    };
  }
  const file = path.join(folder, 'signatures.json');
  const kept = await recall(file, request);
  if (kept) return kept;

  const reply = await askReader(request);
  if ('problem' in reply) throw new SamovarError(reply.problem, { place: reply.place });
  await keep(file, { format: FORMAT, reader: READER, request, ...reply });
  return reply.reading;
}

async function recall(file: string, request: Request): Promise<Reading | undefined> {
  try {
    const kept = JSON.parse(await readFile(file, 'utf8')) as Kept;
    const sameQuestion =
      kept.format === FORMAT &&
      kept.reader === READER &&
      JSON.stringify(kept.request) === JSON.stringify(request);
    return sameQuestion && areCurrent(kept.inputs) ? kept.reading : undefined;
  } catch {
    // A missing or damaged cache is not an error: the types are read again.
    return undefined;
  }
}

async function keep(file: string, kept: Kept): Promise<void> {
  const draft = `${file}.${randomUUID()}`;
  try {
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(draft, JSON.stringify(kept));
    await rename(draft, file);
  } catch {
    // A failure to write the cache is ignored, because a site may be read-only.
  }
}

/**
 * Runs the reader in a process, not a thread, so that all the memory that TypeScript takes goes back to the
 * system.
 */
function askReader(request: Request): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const reader = fork(READER, { execArgv: [], stdio: ['ignore', 'ignore', 'pipe', 'ipc'] });
    let output = '';
    reader.stderr?.on('data', (chunk) => (output += chunk));
    reader.once('message', (reply) => resolve(reply as Reply));
    reader.once('error', reject);
    reader.once('close', (code, signal) =>
      reject(
        new Error(`reading the applications' types ended with ${signal ?? `status ${code}`}\n${output}`),
      ),
    );
    reader.send(request);
  });
}
