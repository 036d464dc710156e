export {
  type CarriedApplications,
  type CarriedKey,
  type StoredApplications,
  applicationsHashOf,
  applicationsOf,
  areSameApplications,
  decodeApplications,
  encodeApplications,
} from './applications';
export { applicationFilesOf, changedApplicationFiles } from './application-files';
export { type ArtifactSource, type Artifacts, asBuffer, detach, hashOf, isHash, sizeOf } from './artifacts';
export {
  assetAtHashedAddress,
  hashedAddressOf,
  keepsRetiredAssets,
  plainAddressOf,
  splitAssetPath,
} from './asset-addresses';
export { type Flaw, InvalidRelease } from './errors';
export { isRecord, parseJson } from './json';
export { type Changes, type ManifestDiff, diffManifests } from './manifest/diff';
export type { AssetEntry, FileEntry, Manifest, TemplateEntry } from './manifest/manifest';
export {
  type AssetTable,
  type Release,
  contentOf,
  createRelease,
  loadAssetTable,
  loadRelease,
  releaseIdOf,
  templatePagesOf,
} from './release';
export {
  type Activation,
  type SignedActivation,
  serveAlike,
  signActivation,
  verifyActivation,
} from './signing/activation';
export { Keyring, type Signed, SigningKey, generateKeyPair, parsePublicKeys } from './signing/keys';
export { ArtifactStore } from './storage/artifact-store';
export { type FileWriter, removeUnfinished, writeDurably } from './storage/durable';
export { decodePack, encodePack, piecesOfPack } from './storage/pack';
export { listPackFile, readPackFile } from './storage/pack-file';
export {
  type Commit,
  commitOfReleaseFile,
  decodeReleaseFile,
  encodeReleaseFile,
} from './storage/release-file';
export { readKeyring, readSigningKey } from './signing/key-files';
export { intactArtifacts } from './verify';
export { Pacer } from './pacer';
