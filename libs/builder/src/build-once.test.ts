import { loadSite } from '@samovar/config';
import { buildOnce } from './build-once';
import { Builder } from './builder';
import { write } from './testing/sites';

const CONFIG = 'WEB-INF/teaservlet.properties';

afterEach(() => jest.restoreAllMocks());

/** Builds a site whose configuration is rewritten after it has been read, on each of the first `times` tries. */
async function buildWhileChanging(times: number) {
  const root = write({ 'page.tea': '<% template page() %>', [CONFIG]: 'template.private = nothing' });
  const { readSources } = Builder.prototype;
  let tries = 0;
  jest.spyOn(Builder.prototype, 'readSources').mockImplementation(function (this: Builder) {
    if (++tries <= times) write({ [CONFIG]: `template.private = page, other${tries}` }, root);
    return readSources.call(this);
  });
  return buildOnce(await loadSite(root));
}

test('a configuration that changes during a build is read again', async () => {
  const { release } = await buildWhileChanging(2);
  expect(release.manifest.templates.get('page')).toMatchObject({ private: true });
});

test('one that keeps changing fails the build', async () => {
  await expect(buildWhileChanging(Infinity)).rejects.toThrow('configuration or applications keep changing');
});
