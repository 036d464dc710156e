// `npm run bench [-- NAME...]`: runs the benchmarks, one after another and each in its own process.
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { join } = require('node:path');

const BENCHMARKS = [
  'render',
  'http',
  'negotiation',
  'queries',
  'compile',
  'types',
  'editor',
  'start',
  'edge',
  'isolation',
  'applications',
  'cluster',
  'console',
];
const PEERS = join(__dirname, 'peers');

function run(command, args, cwd) {
  const shell = command === 'npm' && process.platform === 'win32';
  const { status } = spawnSync(command, args, { cwd, shell, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS;
const unknown = chosen.find((name) => !BENCHMARKS.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${BENCHMARKS.join(', ')}.`);
  process.exit(2);
}

if (!existsSync(join(PEERS, 'node_modules')))
  run('npm', ['ci', '--no-audit', '--no-fund', '--loglevel=error'], PEERS);
for (const name of chosen) run(process.execPath, [join(__dirname, `${name}.js`)]);
