const { spawn } = require('node:child_process');
const { createInterface } = require('node:readline');

/**
 * Runs its arguments, and ends them when its input closes. The input is a pipe from this process, so nothing
 * is left running even if this process is killed outright.
 */
const TETHER = 'exec 3<&0; (read -r _ <&3; kill 0) >/dev/null 2>&1 & exec "$@" </dev/null 3<&-';
const PATIENCE_MILLIS = 10_000;

/** A server in a process group of its own: Ctrl-C does not reach it, so that servers can be stopped in order. */
class Service {
  #child;

  /** What it prints is passed on under its name, except for `routineLines`. */
  constructor(name, [command, ...args], { env, readyLine, routineLines }) {
    this.name = name;
    this.#child = spawn('sh', ['-c', TETHER, name, command, ...args], {
      env: { ...process.env, ...env },
      detached: true,
    });
    this.exited = new Promise((resolve) => this.#child.on('close', resolve));
    this.ready = new Promise((resolve) => {
      const hear = (line) => {
        if (readyLine.test(line)) resolve();
        if (!routineLines.test(line)) console.error(`${name.padEnd(7)} | ${line}`);
      };
      for (const output of [this.#child.stdout, this.#child.stderr]) createInterface(output).on('line', hear);
    });
  }

  stop() {
    this.#child.kill('SIGTERM');
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), PATIENCE_MILLIS);
    return this.exited.finally(() => clearTimeout(timer));
  }
}

module.exports = { Service };
