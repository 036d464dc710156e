import path from 'node:path';

const PRIVATE_KEY = /-----BEGIN [A-Z ]*PRIVATE KEY( BLOCK)?-----\s+(\S+: .*\s+)*[A-Za-z0-9+/]{40}/;

/** Names that hold no templates and nothing for visitors, at whatever depth. */
export function isPrivateName(name: string): boolean {
  return (
    (name.startsWith('.') && name !== '.well-known') ||
    /^(node_modules|WEB-INF|META-INF|lost\+found)$/i.test(name)
  );
}

export function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** Whether a walk of `folder` could have come to `file` without following a link. Both are real paths. */
export function isOpenlyWithin(folder: string, file: string): boolean {
  const names = path.relative(folder, file).split(path.sep);
  // Kubernetes mounts each file as a link into a folder such as `..2030_01_01`.
  return isWithin(folder, file) && !names.some((name) => isPrivateName(name) && !name.startsWith('..'));
}

/** Whether a file looks like a key, by its name or by a PEM block near its start. */
export function isKey(file: string, bytes: Uint8Array): boolean {
  if (/\.(pem|key|p12|pfx|jks)$/i.test(file)) return true;
  return PRIVATE_KEY.test(Buffer.from(bytes.subarray(0, 4096)).toString('latin1'));
}
