import path from 'node:path';
import ts from 'typescript';

/**
 * The import aliases of the `tsconfig.json` nearest to each file, as options for resolving. Nothing else is
 * taken from it: a site's types must read the same however strictly its author checks them.
 */
export function aliasesNear(files: readonly string[], host: ts.CompilerHost): ts.CompilerOptions[] {
  const configFiles = files.flatMap((file) => ts.findConfigFile(path.dirname(file), host.fileExists) ?? []);
  return [...new Set(configFiles)].flatMap((configFile) => {
    const parsed = ts.getParsedCommandLineOfConfigFile(configFile, undefined, {
      ...host,
      useCaseSensitiveFileNames: host.useCaseSensitiveFileNames(),
      readDirectory: () => [],
      onUnRecoverableConfigFileDiagnostic: () => undefined,
    });
    // `pathsBasePath` is the folder of whichever file in the `extends` chain has the `paths`.
    const { paths, baseUrl, pathsBasePath } = parsed?.options ?? {};
    return paths || baseUrl ? [{ paths, baseUrl, pathsBasePath }] : [];
  });
}
