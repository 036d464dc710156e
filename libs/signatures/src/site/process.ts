import { SamovarError } from '@samovar/common';
import path from 'node:path';
import { Inputs } from '../program/inputs';
import { readModules } from './read-modules';
import type { Reply, Request } from './request';

// The short-lived process in which TypeScript runs: one request, one reply.

process.once('message', (request: Request) => {
  process.send?.(answer(request), () => process.disconnect());
});

function answer(request: Request): Reply {
  const inputs = new Inputs();
  // A new version of the reader or of TypeScript may read the same types differently.
  const readerFiles = Object.keys(require.cache).filter((file) => file.startsWith(path.dirname(__dirname)));
  for (const file of [...readerFiles, require.resolve('typescript/package.json')])
    inputs.ask('content', file);
  try {
    return { reading: readModules(request, inputs), inputs: inputs.list() };
  } catch (error) {
    if (error instanceof SamovarError) return { problem: error.problem, place: error.place };
    throw error;
  }
}
