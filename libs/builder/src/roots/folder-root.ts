import type { FileCache } from '../disk/file-cache';
import { requireFolder, walk } from '../disk/walk';
import type { Report } from '../sources/sources';
import { type Listed, TEMPLATE_EXTENSION, type TemplateRoot } from './root';

export class FolderRoot implements TemplateRoot {
  constructor(
    private readonly folder: string,
    private readonly contents: FileCache,
    private readonly excluded: () => readonly string[],
  ) {}

  list(report: Report): Listed[] {
    const found = walk(requireFolder(this.folder, 'template root'), {
      wants: (name) => name.toLowerCase().endsWith(TEMPLATE_EXTENSION),
      // A link is followed only to a folder or a template. Errors quote their source, so a link from `a.tea`
      // to a secret file would leak it.
      follows: (target, isFolder) => isFolder || target.endsWith(TEMPLATE_EXTENSION),
      excluded: this.excluded(),
      skipped: (name, why) => report(name, 'source-skipped', `left out, because ${why}`),
    });
    return found.flatMap(({ name, path }) => {
      if (name.endsWith(TEMPLATE_EXTENSION)) {
        return { file: name, origin: path, read: (maxSize: number) => this.contents.read(path, maxSize) };
      }
      report(
        name,
        'source-skipped',
        'left out, because the extension of a template is ".tea", in lower case',
      );
      return [];
    });
  }
}
