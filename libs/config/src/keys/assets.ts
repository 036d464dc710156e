import { key } from '../schema/key';

export const assetKeys = {
  'assets.path': key.locations({ description: 'Folders of static files, besides `public/`.' }),
  'assets.basePath': key.string({ default: '/', description: 'The URL path under which they are served.' }),
  'assets.mimeTypes.*': key.string({ description: 'The content type of files with this extension.' }),
  'assets.loaders.*.path': key.locations({ description: 'The folders of a named group of static files.' }),
  'assets.loaders.*.basePath': key.string({ description: 'The URL path of that group.' }),
  'assets.loaders.*.mimeTypes.inherit': key.boolean({
    description:
      'Unless this is false, that group also serves png, gif, jpg, js, css and `assets.mimeTypes`.',
  }),
  'assets.loaders.*.mimeTypes.*': key.string({ description: 'A content type of that group alone.' }),
  'assets.maxSize': key.size({ default: '64MB', description: 'The largest static or readable file.' }),
  'assets.keepRemoved': key.duration({
    default: '0s',
    description:
      'How long a static file that a publish removed is still served at its address. Staging needs it too.',
  }),
  'files.include': key.list({
    default: '**/*.txt, **/*.html, **/*.md, **/*.svg, **/*.csv',
    description: 'Patterns of the files outside `WEB-INF` that templates and applications may read.',
  }),
};
