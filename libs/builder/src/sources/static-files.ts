import { type SiteConfig, decodeText } from '@samovar/config';
import { isUtf8 } from 'node:buffer';
import picomatch from 'picomatch';
import { type FileCache, TOO_LARGE } from '../disk/file-cache';
import { isKey, isOpenlyWithin } from '../disk/privacy';
import { type FoundFile, Walker, requireFolder } from '../disk/walk';
import { TEMPLATE_EXTENSION } from '../roots/root';
import { assetLoaders } from './loaders';
import { type Asset, type Report, type StoredFile, sortedByKey } from './sources';

/** An unchanged file is the same object at each reading, and so is examined once. */
const encodingWarnings = new WeakMap<StoredFile, string | undefined>();

/** Reads the files that travel in a release as they are: those for visitors, and those for templates. */
export class StaticFileReader {
  private readonly root: string;
  private readonly assetWalkers: Walker[] = [];
  private readonly siteWalker: Walker;
  private lastAssets: ReadonlyMap<string, Asset> = new Map();

  constructor(
    private readonly site: SiteConfig,
    private readonly contents: FileCache,
    private readonly excluded: () => readonly string[],
  ) {
    this.root = requireFolder(site.root, 'site');
    this.siteWalker = new Walker(contents);
  }

  assets(report: Report): Map<string, Asset> {
    const assets = new Map<string, Asset>();
    assetLoaders(this.site).forEach(({ folder, basePath, contentTypeOf }, index) => {
      const reportAsset: Report = (name, ...rest) => report((basePath + name).slice(1), ...rest);
      const found = this.find(
        (this.assetWalkers[index] ??= new Walker(this.contents)),
        requireFolder(folder, 'folder of static files'),
        (name) => contentTypeOf(name) !== undefined,
        reportAsset,
      );
      const unshadowed = found.filter(({ name }) => !assets.has(basePath + name));
      for (const [name, file] of this.read(unshadowed, 'source-too-large', reportAsset)) {
        const contentType = contentTypeOf(name) as string;
        const last = this.lastAssets.get(basePath + name);
        const isSame = last?.hash === file.hash && last.contentType === contentType;
        assets.set(basePath + name, isSame ? last : { ...file, contentType });
      }
    });
    this.lastAssets = assets;
    return sortedByKey(assets);
  }

  readable(report: Report): Map<string, StoredFile> {
    const included = inclusionOf(this.site.settings['files.include']);
    // This walk covers the whole site, whose linked folders may well be there for their templates.
    const reportIncluded: Report = (name, ...rest) => included(name) && report(name, ...rest);
    const found = this.find(this.siteWalker, this.root, included, reportIncluded);
    // The default patterns take in files that no template reads, so a large one is no error.
    const files = sortedByKey(this.read(found, 'source-skipped', report));
    for (const [name, file] of files) {
      if (!encodingWarnings.has(file)) encodingWarnings.set(file, encodingWarningOf(file));
      const warning = encodingWarnings.get(file);
      if (warning) report(name, 'source-encoding', warning);
    }
    return files;
  }

  private find(
    walker: Walker,
    folder: string,
    wants: (name: string) => boolean,
    report: Report,
  ): readonly FoundFile[] {
    return walker.walk(folder, {
      wants: (name) => !isTemplate(name) && wants(name),
      follows: (target) =>
        !isTemplate(target) && [folder, this.root].some((bound) => isOpenlyWithin(bound, target)),
      excluded: this.excluded(),
      skipped: (name, why) => report(name, 'source-skipped', `left out, because ${why}`),
    });
  }

  private read(
    found: readonly FoundFile[],
    ifTooLarge: 'source-too-large' | 'source-skipped',
    report: Report,
  ): Map<string, StoredFile> {
    const maxSize = this.site.settings['assets.maxSize'];
    const files = new Map<string, StoredFile>();
    for (const { name, path: file } of found) {
      const content = this.contents.read(file, maxSize);
      if (content === TOO_LARGE)
        report(name, ifTooLarge, `the file is larger than assets.maxSize, ${maxSize} bytes`);
      else if (content && isKey(file, content.bytes))
        report(name, 'source-skipped', 'left out, because it looks like a key');
      else if (content) files.set(name, content);
    }
    return files;
  }
}

/** A zero byte marks a file that is binary or UTF-16, and neither is meant to be UTF-8. */
function encodingWarningOf({ bytes }: StoredFile): string | undefined {
  return isUtf8(bytes) || bytes.includes(0) ? undefined : decodeText(bytes).warning;
}

function isTemplate(name: string): boolean {
  return name.toLowerCase().endsWith(TEMPLATE_EXTENSION);
}

/** Makes the test of whether a path in the site matches the patterns of `files.include`. */
export function inclusionOf(patterns: readonly string[]): (name: string) => boolean {
  const globs = patterns.map(toGlob);
  const ignore = globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1));
  const matches = picomatch(
    globs.filter((glob) => !glob.startsWith('!')),
    { ignore, nocase: true },
  );
  return (name) => matches(name);
}

/** `.txt` and `*.txt` mean that kind of file in any folder, and `notes/` all that a folder holds. */
function toGlob(pattern: string): string {
  return pattern
    .replace(/^(!?)\*?(\.\w+)$/, '$1**/*$2')
    .replace(/^(!?)\.?\//, '$1')
    .replace(/\/$/, '/**');
}
