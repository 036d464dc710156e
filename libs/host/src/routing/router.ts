import type { Asset, ReleaseContents, Template } from '../release/contents';
import type { Address, Mount } from './mount';
import { ANY_METHOD, type ActionMatch, type MappedFilter, type RouteTable, answersGet } from './route-table';

const INDEX_FILE = 'index.html';

/** All that a path leads to, whatever the method. */
export interface Route {
  readonly address: Address;
  /** The most specific first. */
  readonly actions: readonly ActionMatch[];
  readonly template: Template | null;
  /** The path names a template or an index.html once a slash is added. */
  readonly isFolder: boolean;
  readonly asset: Asset | null;
  readonly filters: readonly MappedFilter[];
}

/** Finds routes in one release. */
export class Router {
  /**
   * Caches routes by path. Only canonical paths are kept, so visitors cannot make it grow by varying the
   * spelling.
   */
  private readonly known = new Map<string, Route>();

  constructor(
    private readonly contents: ReleaseContents,
    private readonly mount: Mount,
    private readonly table: RouteTable,
  ) {}

  /** Null for a path outside the site. @throws HttpError if it is malformed. */
  find(uri: string): Route | null {
    return this.known.get(uri) ?? this.resolve(uri);
  }

  private resolve(uri: string): Route | null {
    const { contents, mount, table } = this;
    const address = mount.locate(uri);
    if (!address) return null;

    const file = contents.asset(address.path) ?? contents.hashedAsset(address.path);
    // `/:name` and `/*` are not meant to swallow the site's stylesheet.
    const actions = table.actionsAt(address).filter(({ action }) => !file || action.pattern.isLiteral);
    const isShadowed = actions.some(answersGet);
    const [named, folder] = mount.templatesAt(address.path);
    const template = isShadowed || named === null ? null : contents.page(named);
    // A folder's index.html comes last, so that it takes no path from an action or a template.
    const hasSlash = address.path.endsWith('/');
    const index =
      template || file || isShadowed
        ? null
        : contents.asset(`${address.path}${hasSlash ? '' : '/'}${INDEX_FILE}`);
    const asset = file ?? (hasSlash ? index : null);
    const isFolder =
      address.raw === '' ||
      (folder !== null && contents.page(folder) !== null) ||
      (index !== null && !hasSlash);

    const paths = template ? mount.pathsOf(template.name) : [];
    const route = { address, actions, template, isFolder, asset, filters: table.filtersAt(address, paths) };
    const isUsual =
      paths.includes(address.raw) ||
      (asset !== null && address.raw === address.path) ||
      actions.some(({ action: { pattern } }) => pattern.isLiteral && pattern.text === address.raw);
    if (isUsual && address.embedded === null) this.known.set(uri, route);
    return route;
  }
}

export function actionFor({ actions }: Route, method: string): ActionMatch | undefined {
  const wanted = method === 'HEAD' ? 'GET' : method;
  return actions.find(({ action }) => action.method === wanted || action.method === ANY_METHOD);
}

/** Returns the HTTP methods that a route answers, or none if nothing is there. */
export function methodsOf({ actions, template, isFolder, asset }: Route): string[] {
  const methods = [
    ...(template || isFolder ? ['GET', 'POST'] : asset ? ['GET'] : []),
    ...actions.map(({ action }) => action.method),
  ];
  return [...new Set(methods.flatMap((method) => (method === 'GET' ? ['GET', 'HEAD'] : [method])))];
}
