import { type PackageDefinition, loadSync } from '@grpc/proto-loader';
import path from 'node:path';

export const PACKAGE = 'samovar.v1';
export const SERVICE = 'Control';
export const SERVICE_NAME = `${PACKAGE}.${SERVICE}`;

/** A trailer that marks a status as staging's own, and so its message as written for people. */
export const EXPLAINED = 'samovar-explained';

export function loadDefinition(): PackageDefinition {
  return loadSync('samovar/v1/control.proto', {
    includeDirs: [path.join(__dirname, '../proto')],
    defaults: true,
  });
}
