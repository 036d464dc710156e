// npm runs this in a clone, and also in an installed copy that a site links to. Only a clone has anything to build.
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');

if (existsSync('tsconfig.json')) {
  process.exitCode = spawnSync('npm run build', { shell: true, stdio: 'inherit' }).status ?? 1;
}
