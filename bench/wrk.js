const { execFileSync, spawnSync } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { availableParallelism } = require('node:os');
const { Running, findProgram } = require('./support');

const wrk = findProgram('wrk');

/** Wrk looks for an interruption every 100 ms, so one is sent this much before the time is up. */
const STOP_MILLIS = 50;

/** Whether the server and the load can each have a core of their own. */
const isPinned = availableParallelism() > 1 && spawnSync('taskset', ['--version']).status === 0;

/** Keeps every thread and child process of a server on the core that wrk leaves alone. */
function pinServer(pid) {
  if (!isPinned) return;
  execFileSync('taskset', ['--all-tasks', '--cpu-list', '--pid', '0', `${pid}`]);
  for (const child of readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [])
    pinServer(child);
}

/** Fails if any request does. */
async function requestsPerSecond(url, seconds, script) {
  const load = [
    wrk.command,
    '-t1',
    '-c32',
    '--timeout',
    '30s',
    `-d${Math.ceil(seconds)}s`,
    ...(script ? ['-s', script] : []),
    url,
  ];
  const [command, ...args] = isPinned ? ['taskset', '--cpu-list', '1', ...load] : load;
  const running = new Running(command, args, { env: wrk.env });
  // Wrk takes only whole seconds, but when it is interrupted it reports on the time that it has run.
  if (!Number.isInteger(seconds)) setTimeout(() => running.signal('SIGINT'), seconds * 1000 - STOP_MILLIS);
  const { code, stdout, stderr } = await running.exited;
  // On a stalled machine the interruption can come before wrk is ready for it.
  if (code === null && !Number.isInteger(seconds)) return requestsPerSecond(url, seconds + 0.01, script);
  if (code !== 0 || /Non-2xx|Socket errors/.test(stdout)) throw new Error(`wrk ${url}:\n${stdout}${stderr}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)[1]);
}

module.exports = { isPinned, pinServer, requestsPerSecond };
