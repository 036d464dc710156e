import { key } from '../schema/key';

export const releaseKeys = {
  'release.applications': key.boolean({
    default: false,
    description: "Whether a release also carries the site's applications, plugins and configuration.",
  }),
  'release.external': key.list({
    description: 'The npm packages that are left out of such a release, and installed on every edge instead.',
  }),
  'staging.upload.publicKeys': key.paths({
    description: 'If any are given, `samovar publish --file` takes only a file that one of them has signed.',
  }),
  'staging.upload.maxSize': key.size({ default: '1GB', description: 'The largest file that it takes.' }),
};
