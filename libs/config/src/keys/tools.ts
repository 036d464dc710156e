import { key } from '../schema/key';
import { BadValue } from '../schema/values';

function parseServerUrl(text: string): string {
  if (/^https?:\/\/[^?#]+$/i.test(text) && URL.canParse(text)) return text;
  throw new BadValue('a URL such as http://localhost:8080');
}

function parseRegularExpression(text: string): string {
  try {
    return new RegExp(text).source;
  } catch {
    throw new BadValue('a regular expression');
  }
}

export const toolKeys = {
  'build.out': key.path({
    description:
      "The file that `samovar build` writes. If unset, the site's name and `.release`, in the working folder.",
  }),
  'compare.with': key.custom('URL', parseServerUrl, {
    description: 'The server whose pages `samovar compare` compares with those of the site.',
  }),
  'compare.paths': key.path({
    description: 'A list of the paths to compare, or an access log. If unset, standard input.',
  }),
  'compare.ignore': key.custom('text', parseRegularExpression, {
    description: 'A regular expression for the text within a line that may differ, such as the time of day.',
  }),
  'filter.allowed.ext': key.list({
    default: '.tea',
    description: 'The extensions of the files that `samovar template-server` shares.',
  }),
  'template.source': key.string({ description: "The label in that server's answer to `?getSourcePath`." }),
};
