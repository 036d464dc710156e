// Makes a clone ready to run, installing only if it must. It has no dependencies, since it installs them.
const { spawnSync } = require('node:child_process');
const { existsSync, readFileSync } = require('node:fs');
const path = require('node:path');

const ROOT = path.join(__dirname, '..');

function packagesIn(lockFile) {
  const file = path.join(ROOT, lockFile);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {};
}

/** npm records what it has installed in a lock file of its own. */
function isInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([name, { version, optional }]) =>
      !name.includes('node_modules/') ||
      optional ||
      (name in installed && installed[name].version === version),
  );
}

function npm(...args) {
  const { status } = spawnSync('npm', args, {
    cwd: ROOT,
    stdio: 'inherit',
    shell: process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
}

// Installing also builds, through the `prepare` script.
if (isInstalled()) {
  console.log('Building...');
  npm('run', '--silent', 'build');
} else {
  console.log('Installing and building. This first time takes a minute or two.');
  npm('ci', '--include=dev', '--no-audit', '--no-fund');
}
