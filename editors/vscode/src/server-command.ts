import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';

const PROGRAM = path.join('bin', 'samovar.js');
const PROBE_MILLIS = 30_000;

export interface ServerSettings {
  /** The folder of the package, or empty to search for it. */
  readonly path: string;
  readonly nodePath: string;
}

export interface ServerCommand {
  readonly command: string;
  readonly args: string[];
}

/** How to start the language server for a template in a workspace folder. An error's message is for the user. */
export async function serverCommand(
  folder: string,
  template: string,
  settings: ServerSettings,
): Promise<ServerCommand> {
  const program = settings.path ? namedProgram(folder, settings.path) : nearestProgram(folder, template);
  const command = settings.nodePath || 'node';
  let help: string;
  try {
    const options = { cwd: folder, timeout: PROBE_MILLIS };
    help = (await promisify(execFile)(command, [program, '--help'], options)).stdout;
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const problem =
      code === 'ENOENT'
        ? `"${command}" was not found. Install Node.js, or set samovar.nodePath.`
        : `${program} does not start. ${message}`;
    throw new Error(problem, { cause });
  }
  if (!/^ +lsp /m.test(help)) throw new Error(`${program} has no language server. Upgrade samovar.`);
  return { command, args: [program, 'lsp', '--stdio'] };
}

function namedProgram(folder: string, named: string): string {
  const program = path.resolve(folder, named, PROGRAM);
  if (existsSync(program)) return program;
  throw new Error(`${program} does not exist. Set samovar.path to the folder of the samovar package.`);
}

/** The search ends at the workspace folder, because the user's trust does not cover what is above it. */
function nearestProgram(folder: string, template: string): string {
  const names = path.relative(folder, template).split(path.sep);
  for (let depth = names.length - 1; depth >= 0; depth--) {
    const program = path.join(folder, ...names.slice(0, depth), 'node_modules', 'samovar', PROGRAM);
    if (existsSync(program)) return program;
  }
  throw new Error(`samovar is not installed in ${folder}. Install it there with npm, or set samovar.path.`);
}
