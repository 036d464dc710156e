import { SamovarError, codeOf, messageOf } from '@samovar/common';
import { inspect } from 'node:util';

interface SystemError {
  readonly syscall?: string;
  readonly address?: string;
  readonly hostname?: string;
  readonly port?: number;
  readonly path?: string;
  readonly dest?: string;
}

/** Explains an expected failure in one line of cause and remedy. Anything else is a bug, and gets its stack. */
export function explain(error: unknown): string {
  if (error instanceof SamovarError) return error.message;
  const code = codeOf(error);
  if (code === undefined || (error as SystemError).syscall === undefined) return inspect(error);
  return explainSystemError(code, error as SystemError) ?? messageOf(error);
}

function explainSystemError(
  code: string,
  { syscall, address, hostname, port, path, dest }: SystemError,
): string | undefined {
  const listening = syscall === 'listen' || syscall === 'bind';
  switch (code) {
    case 'EADDRINUSE':
      return `port ${port} on ${address} is already in use. Stop what is using it, or choose another port (0 picks a free one).`;
    case 'EADDRNOTAVAIL':
      return `${address} is not an address of this machine. Give another with --host.`;
    case 'ECONNREFUSED':
      return `nothing answers at ${address}:${port}. Check the address, and that the server is running.`;
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return `cannot find the host ${hostname}. Check its spelling.`;
    case 'EACCES':
    case 'EPERM':
      return listening
        ? `not allowed to listen on port ${port}. Choose a port above 1023.`
        : `not allowed to use ${path}. Check its owner and permissions.`;
    case 'EROFS':
      return `${path} is on a read-only file system. Choose another place; for state, use --data.`;
    case 'ENOSPC':
      return 'the disk is full. Free some space and try again.';
    case 'ENOENT':
      return `${path} does not exist. Check the path.`;
    case 'EISDIR':
      return `${dest ?? path} is a folder. Name a file.`;
    case 'EEXIST':
    case 'ENOTDIR':
      return `cannot use ${path}: a file is in the way. Check the path.`;
    default:
      return undefined;
  }
}
