import { Segment } from './segment';

const RANKS = { end: '0', literal: '1', mixed: '2', parameter: '3', ending: '4', rest: '5' };
const FORMS = 'Write a path such as /contacts/:id or /admin/*, or an ending such as *.perform.';

/** Empty segments mean nothing to a pattern: `/a/` and `//a` are `/a`. */
export function segmentsOf(path: string): string[] {
  return path.split('/').filter((segment) => segment !== '');
}

/** A pattern of URL paths. */
export class Pattern {
  /** Equal for patterns that match the same paths. */
  readonly shape: string;
  /** Sorts the more specific of two patterns first: a literal, text with parameters, a parameter, an ending, the rest. */
  readonly rank: string;
  readonly isLiteral: boolean;
  private readonly segments: readonly Segment[];
  private readonly takesRest: boolean;
  private readonly ending: string;

  constructor(readonly text: string) {
    this.ending = /^\*\.[^*/:]+$/.test(text) ? text.slice(1) : '';
    const segments = this.ending ? ['*'] : segmentsOf(text);
    this.takesRest = segments.at(-1) === '*';
    this.segments = (this.takesRest ? segments.slice(0, -1) : segments).map((each) => new Segment(each));

    const startsWell = this.ending !== '' || text.startsWith('/') || text === '*';
    if (!startsWell || !this.segments.every(({ isWellFormed }) => isWellFormed)) {
      throw new Error(`"${text}" is not a URL pattern. ${FORMS}`);
    }
    const names = this.segments.flatMap((segment) => segment.names);
    if (new Set(names).size < names.length) throw new Error(`"${text}" names a parameter twice`);

    const tail = this.ending ? 'ending' : this.takesRest ? 'rest' : 'end';
    this.shape = JSON.stringify([this.segments.map(({ literals }) => literals), tail, this.ending]);
    this.rank = this.segments.map(({ kind }) => RANKS[kind]).join('') + RANKS[tail];
    this.isLiteral = names.length === 0 && !this.takesRest;
  }

  /** What each parameter matched, or null. */
  match(path: readonly string[]): Readonly<Record<string, string>> | null {
    const { segments, takesRest, ending } = this;
    if (takesRest ? path.length < segments.length : path.length !== segments.length) return null;
    const found: [string, string][] = [];
    for (const [index, segment] of segments.entries()) {
      const values = segment.match(path[index]!);
      if (!values) return null;
      found.push(...values);
    }
    if (takesRest) {
      const rest = path.slice(segments.length).join('/');
      if (!rest.endsWith(ending)) return null;
      found.push(['*', rest.slice(0, rest.length - ending.length)]);
    }
    return Object.freeze(Object.fromEntries(found));
  }

  /**
   * Whether any spelling of a template's path matches. A dot in a URL divides names as a slash
   * does, so `/admin.users` must not slip past `/admin/*`, nor `/feed/xml` past `*.xml`.
   */
  coversTemplate(path: string): boolean {
    const names = segmentsOf(path.replaceAll('.', '/')).join('/');
    if (this.ending) return `/${names}`.endsWith(this.ending.replaceAll('.', '/'));
    const parts = this.segments.map(({ literals }) =>
      literals.map((text) => text.replace(/[\\^$+()[\]{}|]/g, '\\$&').replaceAll('.', '/')).join('[^/]+'),
    );
    const start = parts.map((part) => `/${part}`).join('');
    return new RegExp(`^${start}${this.takesRest ? '(?:/|$)' : '/?$'}`).test(`/${names}`);
  }
}
