import type { FileCache } from '../disk/file-cache';
import { type FoundFile, Walker, requireFolder } from '../disk/walk';
import type { Report } from '../sources/sources';
import { type Listed, TEMPLATE_EXTENSION, type TemplateRoot } from './root';

export class FolderRoot implements TemplateRoot {
  private readonly walker: Walker;
  private last?: {
    readonly found: readonly FoundFile[];
    readonly listed: readonly Listed[];
    readonly misnamed: readonly FoundFile[];
  };

  constructor(
    private readonly folder: string,
    private readonly contents: FileCache,
    private readonly excluded: () => readonly string[],
  ) {
    this.walker = new Walker(contents);
  }

  list(report: Report): readonly Listed[] {
    const found = this.walker.walk(requireFolder(this.folder, 'template root'), {
      wants: (name) => name.toLowerCase().endsWith(TEMPLATE_EXTENSION),
      // A link is followed only to a folder or a template. Errors quote their source, so a link from `a.tea`
      // to a secret file would leak it.
      follows: (target, isFolder) => isFolder || target.endsWith(TEMPLATE_EXTENSION),
      excluded: this.excluded(),
      skipped: (name, why) => report(name, 'source-skipped', `left out, because ${why}`),
    });
    if (this.last?.found !== found) {
      const isTemplate = ({ name }: FoundFile): boolean => name.endsWith(TEMPLATE_EXTENSION);
      const listed = found.filter(isTemplate).map(({ name, path }): Listed => ({
        file: name,
        origin: path,
        read: (maxSize) => this.contents.read(path, maxSize),
      }));
      this.last = { found, listed, misnamed: found.filter((file) => !isTemplate(file)) };
    }
    for (const { name } of this.last.misnamed)
      report(
        name,
        'source-skipped',
        'left out, because the extension of a template is ".tea", in lower case',
      );
    return this.last.listed;
  }
}
