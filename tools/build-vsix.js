// Packs the VS Code extension into the file that is named, by default samovar-tea.vsix.
const { readFileSync, readdirSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { buildSync } = require('esbuild');
const { zipSync } = require('fflate');

const ROOT = path.resolve(__dirname, '..');
const read = (...names) => readFileSync(path.resolve(ROOT, ...names), 'utf8');

/**
 * The extension's folder is shipped without its code, and can be installed as it is for highlighting alone. So the
 * part of the manifest that needs the code is kept with the code, and added here.
 */
function manifestOf() {
  const [base, added] = ['package.json', 'src/manifest.json'].map((name) =>
    JSON.parse(read('editors/vscode', name)),
  );
  return { ...base, ...added, contributes: { ...base.contributes, ...added.contributes } };
}

/** The licence of each package that went into the bundle. */
function noticesOf({ inputs }) {
  const packages = Object.keys(inputs).flatMap(
    (file) => file.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? [],
  );
  return [...new Set(packages)]
    .map((folder) => {
      const licence = readdirSync(path.resolve(ROOT, folder)).find((name) => /^licen[cs]e/i.test(name));
      if (!licence) throw new Error(`${folder} has no licence file`);
      return `${JSON.parse(read(folder, 'package.json')).name}\n\n${read(folder, licence)}`;
    })
    .join('\n\n');
}

function vsixManifestOf({
  name,
  version,
  publisher,
  displayName,
  description,
  categories,
  engines,
  extensionKind,
}) {
  return `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${name}" Version="${version}" Publisher="${publisher}"/>
    <DisplayName>${displayName}</DisplayName>
    <Description xml:space="preserve">${description}</Description>
    <Categories>${categories}</Categories>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="${engines.vscode}"/>
      <Property Id="Microsoft.VisualStudio.Code.ExtensionKind" Value="${extensionKind}"/>
    </Properties>
    <License>extension/LICENSE.txt</License>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
  </Assets>
</PackageManifest>
`;
}

const CONTENT_TYPES = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".txt" ContentType="text/plain"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
`;

const { outputFiles, metafile } = buildSync({
  absWorkingDir: ROOT,
  entryPoints: ['editors/vscode/src/extension.ts'],
  bundle: true,
  minify: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  metafile: true,
  write: false,
});
const manifest = manifestOf();
const files = {
  '[Content_Types].xml': CONTENT_TYPES,
  'extension.vsixmanifest': vsixManifestOf(manifest),
  'extension/package.json': JSON.stringify(manifest, null, 2),
  'extension/extension.js': outputFiles[0].text,
  'extension/language-configuration.json': read('editors/vscode/language-configuration.json'),
  'extension/tea.tmLanguage.json': read('editors/vscode/tea.tmLanguage.json'),
  'extension/LICENSE.txt': read('LICENSE'),
  'extension/ThirdPartyNotices.txt': noticesOf(metafile),
};
const out = process.argv[2] ?? `${manifest.name}.vsix`;
writeFileSync(
  out,
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]))),
);
console.log(out);
