import { type ChildProcess, spawn } from 'node:child_process';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onCleanUp } from './cleanup';

export const SAMOVAR = path.resolve(__dirname, '../../bin/samovar.js');

export interface RunOptions {
  readonly cwd?: string;
  /** Added to this process's own. */
  readonly env?: NodeJS.ProcessEnv;
  readonly uid?: number;
  /** The `bin/samovar.js` of another checkout, to run in place of this one's. */
  readonly program?: string;
}

export interface Result {
  /** Null if a signal ended it. */
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** A process that is stopped, if it has not been, when the test file ends. */
export class Running {
  stdout = '';
  stderr = '';
  /** Both, as they came. */
  output = '';
  readonly exited: Promise<Result>;
  hasEnded = false;
  private readonly child: ChildProcess;

  constructor(command: string, args: readonly string[], { cwd, env, uid }: RunOptions = {}) {
    this.child = spawn(command, args, {
      cwd,
      uid,
      env: { ...process.env, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    for (const stream of ['stdout', 'stderr'] as const) {
      this.child[stream]!.setEncoding('utf8').on('data', (text: string) => {
        this[stream] += text;
        this.output += text;
      });
    }
    this.child.on('error', (error) => (this.output += error.message));
    this.exited = new Promise((resolve) =>
      this.child.on('close', (code) => {
        this.hasEnded = true;
        resolve({ code, stdout: this.stdout, stderr: this.stderr });
      }),
    );
    onCleanUp(() => this.stop());
  }

  get pid() {
    return this.child.pid!;
  }

  /** Waits for it to print something, and fails at once if it exits instead. */
  async waitFor(pattern: RegExp, stream: 'output' | 'stdout' = 'output', millis = 50_000) {
    const deadline = Date.now() + millis;
    for (;;) {
      const match = pattern.exec(this[stream]);
      if (match) return match;
      if (this.hasEnded || Date.now() > deadline) {
        throw new Error(
          `${this.child.spawnargs.join(' ')} did not print ${pattern}. It printed:\n${this.output}`,
        );
      }
      await sleep(10);
    }
  }

  signal(signal: NodeJS.Signals) {
    this.child.kill(signal);
  }

  /** Ends it even if it is frozen or ignores the signal. */
  async stop(signal: NodeJS.Signals = 'SIGTERM') {
    this.child.kill(signal);
    this.child.kill('SIGCONT');
    const timer = setTimeout(() => this.child.kill('SIGKILL'), 10_000);
    return this.exited.finally(() => clearTimeout(timer));
  }
}

export type Server = Running & {
  /** The first that it printed, without a path. */
  readonly url: string;
};

export function spawnSamovar(args: readonly string[], options?: RunOptions) {
  return new Running(process.execPath, [options?.program ?? SAMOVAR, ...args], options);
}

/** Runs a command of the built CLI to its end. */
export function runSamovar(args: readonly string[], options?: RunOptions) {
  return spawnSamovar(args, options).exited;
}

/** Starts `serve`, `staging`, `edge` or `template-server`, on a free port unless told one, and waits for its URL. */
export async function startSamovar(
  args: readonly string[],
  options?: RunOptions,
  millis?: number,
): Promise<Server> {
  const running = spawnSamovar(args.includes('--port') ? args : [...args, '--port', '0'], options);
  // Lines that start with a brace are the log.
  const [, url] = await running.waitFor(/^(?!\{).*?(https?:\/\/[^\s/]+:\d+)\D/m, 'stdout', millis);
  return Object.assign(running, { url: url! });
}
