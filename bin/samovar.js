#!/usr/bin/env node
require('@samovar/cli').main(process.argv.slice(2));
