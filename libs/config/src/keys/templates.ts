import path from 'node:path';
import { resolveLocation } from '../loading/locations';
import { type ParseContext, key } from '../schema/key';
import { BadValue, splitList } from '../schema/values';
import { encodingNamed } from '../text/decode';

/** TeaServlet's `/teaClasses` was within the container's scratch folder, not at the top of the disk. */
function cacheLocation(text: string, { origin, layout }: ParseContext): string | undefined {
  if (/^(file|web):/i.test(text)) return resolveLocation(text, origin.base, layout);
  if (/^\/WEB-INF\//.test(text)) return path.join(layout.root, text);
  return /^\/[^/]*\/?$/.test(text) ? undefined : path.resolve(origin.base, text);
}

function urlSchemes(text: string): string[] {
  const schemes = splitList(text).map((scheme) => scheme.toLowerCase());
  if (schemes.every((scheme) => /^(?!(?:java|vb)script$)[a-z][a-z\d+.-]*$/.test(scheme))) return schemes;
  throw new BadValue('names of URL schemes that run no script, without a colon, such as "otpauth, geo"');
}

export const templateKeys = {
  'template.path': key.locations({
    default: '/',
    description:
      'Where templates are; the first root that has a name wins. If unset and `/WEB-INF/tea` exists, that folder.',
  }),
  'template.default': key.string({ default: 'index', description: "The name of a folder's own template." }),
  'template.escape': key.choice(['html', 'none'], {
    default: 'html',
    description: 'Whether data is escaped for the place where it lands.',
  }),
  'template.strict': key.boolean({
    default: false,
    description:
      'Switches on every check and encoding that could change or refuse a site written without it.',
  }),
  'template.urlSchemes': key.custom('list', urlSchemes, {
    description: 'More schemes that data may give a link, such as `otpauth` or that of your own app.',
  }),
  'template.private': key.list({
    description: 'Patterns of templates that may be called but not requested, such as `parts/**`.',
  }),
  'template.imports': key.list({
    description:
      'Packages whose types need no qualifying, and modules whose static members templates may call.',
  }),
  'template.file.encoding': key.custom('encoding', encodingNamed, {
    description: 'The encoding of sources. If unset, UTF-8, or Windows-1252 for a file that is not UTF-8.',
  }),
  'template.exception.guardian': key.boolean({
    default: false,
    description: 'Logs and skips a statement that fails, instead of failing the page.',
  }),
  'template.maxSize': key.size({ default: '4MB', description: 'The largest template.' }),
  'template.classes': key.custom('path', cacheLocation, {
    description: 'The folder of the compile cache. If unset, `cache` in the data folder.',
  }),
  'template.preload': key.boolean({
    default: false,
    description:
      'Parses every template as its release is loaded, instead of on first use, at a cost in memory.',
  }),
  'template.server.timeout': key.duration({
    default: '15s',
    description: 'How long to wait for a template server.',
  }),
  'template.sources.*.class': key.module({ description: 'A template source written in code.' }),
  'template.sources.*.init.**': key.string({ description: "That source's own settings." }),
  autocompile: key.boolean({
    default: false,
    description: 'Recompiles changed templates when a page is requested.',
  }),
  'autocompile.recurse': key.boolean({
    default: true,
    description: 'Whether that includes the templates that the page calls.',
  }),
};
