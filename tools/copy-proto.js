// Copies the control API's proto into @samovar/staging, where the manual tells users of the package to find it.
// A symbolic link would not do, because npm leaves links out of a package.
const { cpSync, rmSync } = require('node:fs');
const path = require('node:path');

const copy = path.join(__dirname, '../apps/staging/proto');
rmSync(copy, { recursive: true, force: true });
cpSync(path.join(__dirname, '../libs/control/proto'), copy, { recursive: true });
