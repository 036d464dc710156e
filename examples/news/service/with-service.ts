// Runs the command that its arguments give, with a stand-in service at SERVICE_URL for as long as that lasts.
import { spawn } from 'node:child_process';
import { startStandIn } from './stand-in';

const service = await startStandIn();
const [command = '', ...args] = process.argv.slice(2);
const child = spawn(command, args, {
  stdio: 'inherit',
  env: { ...process.env, SERVICE_URL: service.url },
  shell: process.platform === 'win32',
});

for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
child.on('exit', (code) => {
  process.exitCode = code ?? 1;
  service.close();
});
