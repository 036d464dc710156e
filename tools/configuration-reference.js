// Writes docs/configuration-keys.md from the keys' declarations.
const { writeFileSync } = require('node:fs');
const path = require('node:path');
const { referencePage } = require('@samovar/config');

writeFileSync(path.join(__dirname, '../docs/configuration-keys.md'), referencePage());
