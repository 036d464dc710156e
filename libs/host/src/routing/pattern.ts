const PARAMETER = /^:[A-Za-z_$][\w$]*$/;
const FORMS = 'Write a path such as /contacts/:id or /admin/*, or an ending such as *.perform.';

/** Empty segments mean nothing to a pattern: `/a/` and `//a` are `/a`. */
export function segmentsOf(path: string): string[] {
  return path.split('/').filter((segment) => segment !== '');
}

/** A pattern of URL paths. */
export class Pattern {
  /** Equal for patterns that match the same paths. */
  readonly shape: string;
  /** Sorts the more specific of two patterns first: a literal, a parameter, an ending, the rest. */
  readonly rank: string;
  readonly isLiteral: boolean;
  private readonly segments: readonly string[];
  private readonly takesRest: boolean;
  private readonly ending: string;

  constructor(readonly text: string) {
    this.ending = /^\*\.[^*/:]+$/.test(text) ? text.slice(1) : '';
    const segments = this.ending ? ['*'] : segmentsOf(text);
    this.takesRest = segments.at(-1) === '*';
    this.segments = this.takesRest ? segments.slice(0, -1) : segments;

    const isWellFormed = (segment: string): boolean => PARAMETER.test(segment) || !/^:|[*?]/.test(segment);
    if (!(this.ending || text.startsWith('/') || text === '*') || !this.segments.every(isWellFormed)) {
      throw new Error(`"${text}" is not a URL pattern. ${FORMS}`);
    }
    const names = this.segments.filter(isParameter);
    if (new Set(names).size < names.length) throw new Error(`"${text}" names a parameter twice`);

    const tail = this.ending ? '3' : this.takesRest ? '4' : '0';
    this.shape = segments.map((segment) => (isParameter(segment) ? ':' : segment)).join('/') + this.ending;
    this.rank = this.segments.map((segment) => (isParameter(segment) ? '2' : '1')).join('') + tail;
    this.isLiteral = /^1*0$/.test(this.rank);
  }

  /** What each parameter matched, or null. */
  match(path: readonly string[]): Readonly<Record<string, string>> | null {
    const { segments, takesRest, ending } = this;
    if (takesRest ? path.length < segments.length : path.length !== segments.length) return null;
    if (!segments.every((segment, i) => segment === path[i] || isParameter(segment))) return null;
    const found = segments.flatMap((segment, i) =>
      isParameter(segment) ? [[segment.slice(1), path[i]!]] : [],
    );
    if (takesRest) {
      const rest = path.slice(segments.length).join('/');
      if (!rest.endsWith(ending)) return null;
      found.push(['*', rest.slice(0, rest.length - ending.length)]);
    }
    return Object.freeze(Object.fromEntries(found) as Record<string, string>);
  }

  /**
   * Whether any spelling of a template's path matches. A dot in a URL divides names as a slash
   * does, so `/admin.users` must not slip past `/admin/*`, nor `/feed/xml` past `*.xml`.
   */
  coversTemplate(path: string): boolean {
    const names = segmentsOf(path.replaceAll('.', '/')).join('/');
    if (this.ending) return `/${names}`.endsWith(this.ending.replaceAll('.', '/'));
    const parts = this.segments.map((segment) =>
      isParameter(segment) ? '[^/]+' : segment.replace(/[\\^$+()[\]{}|]/g, '\\$&').replaceAll('.', '/'),
    );
    const start = parts.map((part) => `/${part}`).join('');
    return new RegExp(`^${start}${this.takesRest ? '(?:/|$)' : '/?$'}`).test(`/${names}`);
  }
}

function isParameter(segment: string): boolean {
  return segment.startsWith(':');
}
