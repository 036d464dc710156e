import picomatch from 'picomatch';

/** `/system/` is closed to visitors, so what is kept there must not be open on an edge, or at `/system.NAME`. */
export const SYSTEM_TEMPLATES = 'system/**';

/**
 * Whether a template's dotted name matches `template.private`. A pattern is a path or a dotted name, in
 * which `*` stands for part of one name and `**` for any folders. When in doubt a template is private:
 * a pattern that matches a folder covers all that is in it, and one with no folder applies in every folder.
 */
export function privacyOf(patterns: readonly string[]): (name: string) => boolean {
  const globs = patterns.flatMap((pattern) => {
    const glob = pattern
      .replace(/\.tea$/, '')
      .replaceAll('.', '/')
      .replace(/^\/+|\/+$/g, '');
    const anywhere = glob.includes('*') && !/[./]/.test(pattern.replace(/\.tea$/, ''));
    const placed = anywhere ? `**/${glob}` : glob;
    return glob === '' ? ['**'] : [placed, `${placed}/**/*`];
  });
  // picomatch lets `parts/**` match `parts` itself, which may be a page beside that folder.
  const matches = picomatch(globs.map((glob) => glob.replace(/\/\*\*$/, '/**/*')));
  return (name) => matches(name.replaceAll('.', '/'));
}
