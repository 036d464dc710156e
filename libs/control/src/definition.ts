import { type PackageDefinition, loadSync } from '@grpc/proto-loader';
import path from 'node:path';

export const PACKAGE = 'samovar.v1';
export const SERVICE = 'Control';
export const SERVICE_NAME = `${PACKAGE}.${SERVICE}`;

/** Staging sets this trailer on its own errors, so that a client knows their messages are fit to show to the user. */
export const EXPLAINED = 'samovar-explained';

export function loadDefinition(): PackageDefinition {
  return loadSync('samovar/v1/control.proto', {
    includeDirs: [path.join(__dirname, '../proto')],
    defaults: true,
  });
}
