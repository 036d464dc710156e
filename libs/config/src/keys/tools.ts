import { key } from '../schema/key';

export const toolKeys = {
  'build.out': key.path({
    description:
      "The file that `samovar build` writes. If unset, the site's name and `.release`, in the working folder.",
  }),
  'filter.allowed.ext': key.list({
    default: '.tea',
    description: 'The extensions of the files that `samovar template-server` shares.',
  }),
  'template.source': key.string({ description: "The label in that server's answer to `?getSourcePath`." }),
};
