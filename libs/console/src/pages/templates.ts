import { OperationError, type Services, type TemplateEntry } from '@samovar/publishing';
import type { int } from '@samovar/sdk';
import type { ApplicationPages } from '../application-pages';
import { signaturePieces } from '../code/signatures';
import { highlightedLines } from '../code/source';
import { treeOf } from '../code/tree';
import { Usage, functionsIn } from '../code/usage';
import { listingOf, searchFor } from '../listing';
import type { Listing } from '../views/lists';
import type { Match, TemplateFunctions, TemplateRow, TemplateView, TreeNode } from '../views/templates';

const EXCERPT_MARGIN = 60;

export class Templates implements TemplateFunctions {
  constructor(
    private readonly services: Services,
    private readonly applicationPages: ApplicationPages,
  ) {}

  async getTree(open: string): Promise<TreeNode[]> {
    return treeOf(Usage.of(await this.services.history.snapshot()).names, open);
  }

  async findTemplates(
    query: string | null,
    folder: string | null,
    uses: string | null,
    part: int | null,
  ): Promise<Listing<TemplateRow>> {
    const { templates, usage, rowOf } = await this.live();
    const names = (uses ? usage.usersOf(uses) : usage.names).filter(
      (name) => !folder || name.startsWith(`${folder}.`),
    );
    const matches = searchFor(query);
    const named = new Set(names.filter((name) => matches(name, templates.get(name)!.file)));
    const phrase = new RegExp((query ?? '').trim().replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'i');
    const quoting = names.filter((name) => !named.has(name) && phrase.test(templates.get(name)!.text));
    return listingOf([...named, ...quoting], part, (name) => ({
      ...rowOf(name),
      match: named.has(name) ? null : matchOf(phrase, templates.get(name)!.text),
    }));
  }

  async findUnusedTemplates(query: string | null, part: int | null): Promise<Listing<TemplateRow>> {
    const { usage, rowOf } = await this.live();
    const { site } = await this.services.compiles.describe();
    const statistics = await this.services.fleet.statistics();
    const links = (await this.applicationPages.links()).flatMap((menu) => menu.links);
    const used = new Set([
      ...[...statistics, ...links].map(({ template }) => template),
      ...site.settings['template.error.*'].values(),
    ]);
    const matches = searchFor(query);
    const names = usage.names.filter(
      (name) => !used.has(name) && usage.callersOf(name).length === 0 && matches(name),
    );
    return listingOf(names, part, rowOf);
  }

  async getTemplate(name: string): Promise<TemplateView> {
    const { templates, rowOf } = await this.live();
    if (!templates.has(name))
      throw new OperationError('unknown', `the live release has no template "${name}"`);
    const { file, origin, signature, text, calls, requires } = templates.get(name)!;
    const folder = name.slice(0, name.lastIndexOf('.') + 1);
    const resolve = (written: string): string | undefined =>
      [folder + written, written].find((each) => calls.includes(each));
    return {
      row: rowOf(name),
      file,
      origin,
      isAsync: signature.async,
      calls,
      lines: highlightedLines(text, resolve),
      functions: functionsIn(requires),
    };
  }

  private async live(): Promise<{
    templates: ReadonlyMap<string, TemplateEntry>;
    usage: Usage;
    rowOf: (name: string) => TemplateRow;
  }> {
    const snapshot = await this.services.history.snapshot();
    const { templates } = snapshot;
    const usage = Usage.of(snapshot);
    const rowOf = (name: string): TemplateRow => {
      const entry = templates.get(name)!;
      const signature = signaturePieces({ ...entry.signature, name: name.slice(name.lastIndexOf('.') + 1) });
      const lines = entry.text.trimEnd().split('\n').length;
      return { name, lines, signature, callers: usage.callersOf(name), match: null };
    };
    return { templates, usage, rowOf };
  }
}

function matchOf(phrase: RegExp, text: string): Match {
  const { index, 0: found } = phrase.exec(text)!;
  const above = text.slice(0, index).split('\n');
  const [rest = ''] = text.slice(index + found.length).split('\n', 1);
  return {
    line: above.length,
    pieces: [
      { text: above.at(-1)!.slice(-EXCERPT_MARGIN).trimStart(), style: '' },
      { text: found, style: 'found' },
      { text: rest.slice(0, EXCERPT_MARGIN), style: '' },
    ],
  };
}
