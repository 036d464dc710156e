const { execFileSync, spawnSync } = require('node:child_process');
const { availableParallelism } = require('node:os');
const { Running, findProgram } = require('./support');

const wrk = findProgram('wrk');

/** Whether the server and the load can each have a core of their own. */
const isPinned = availableParallelism() > 1 && spawnSync('taskset', ['--version']).status === 0;

/** Keeps every thread of a server, its collector's too, on the core that wrk leaves alone. */
function pinServer(pid) {
  if (isPinned) execFileSync('taskset', ['--all-tasks', '--cpu-list', '--pid', '0', `${pid}`]);
}

/** Fails if any request does. */
async function requestsPerSecond(url, seconds, script) {
  const load = [
    wrk.command,
    '-t1',
    '-c32',
    '--timeout',
    '30s',
    `-d${seconds}s`,
    ...(script ? ['-s', script] : []),
    url,
  ];
  const [command, ...args] = isPinned ? ['taskset', '--cpu-list', '1', ...load] : load;
  const { code, stdout, stderr } = await new Running(command, args, { env: wrk.env }).exited;
  if (code !== 0 || /Non-2xx|Socket errors/.test(stdout)) throw new Error(`wrk ${url}:\n${stdout}${stderr}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)[1]);
}

module.exports = { isPinned, pinServer, requestsPerSecond };
