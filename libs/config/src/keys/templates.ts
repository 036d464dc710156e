import { key } from '../schema/key';
import { encodingNamed } from '../text/decode';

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
  'template.private': key.list({
    description: 'Patterns of templates that may be called but not requested.',
  }),
  'template.imports': key.list({
    description: 'Packages and modules whose types and static functions need no qualifying.',
  }),
  'template.file.encoding': key.custom('encoding', encodingNamed, {
    description: 'The encoding of sources. If unset, UTF-8, or Windows-1252 for a file that is not UTF-8.',
  }),
  'template.exception.guardian': key.boolean({
    default: false,
    description: 'Logs and skips a statement that fails, instead of failing the page.',
  }),
  'template.classes': key.string({ description: 'The folder of the compile cache.' }),
  'template.preload': key.boolean({
    default: true,
    description: 'Loads every template with its release, instead of on first use.',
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
