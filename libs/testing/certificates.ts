import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { folderWith } from './folders';
import { findProgram } from './programs';

const openssl = findProgram('openssl');

/** The files of a new certificate for this machine. It is its own authority. */
export function selfSignedCertificate(subjects = 'DNS:localhost,IP:127.0.0.1') {
  const folder = folderWith();
  const [certificate, key] = [path.join(folder, 'certificate.pem'), path.join(folder, 'key.pem')];
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost';
  const names = `subjectAltName=${subjects}`;
  execFileSync(
    openssl.command,
    [...request.split(' '), '-addext', names, '-keyout', key, '-out', certificate],
    {
      env: openssl.env,
      stdio: 'pipe',
    },
  );
  return { certificate, key };
}
