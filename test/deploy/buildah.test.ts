// This takes minutes, root, and Debian's buildah and debootstrap, so it runs only with SAMOVAR_TEST_BUILDAH=1.
import { freePort } from '@samovar/testing/ports';
import { startRedis } from '@samovar/testing/redis';
import { Buildah } from './buildah';

const describeIfAsked = process.env.SAMOVAR_TEST_BUILDAH ? describe : describe.skip;

describeIfAsked('the image, built by buildah from a clone made under umask 027', () => {
  const buildah = new Buildah();

  beforeAll(() => buildah.build(), 1_800_000);

  test('runs as user 1000, who can read all of Samovar and change none of it', async () => {
    const printed = await buildah.runScript('id -u; find /opt/samovar ! -readable -o -writable');
    expect(printed).toBe('1000');
  }, 300_000);

  test('runs a cluster whose edge takes its applications from a release', async () => {
    const redis = await startRedis();
    const [consolePort, controlPort, port] = [await freePort(), await freePort(), await freePort()];
    const printed = await buildah.runScript(`
      node /opt/samovar/deploy/secrets.js /secrets
      rm /secrets/*/SAMOVAR_REDIS_PASSWORD
      export SAMOVAR_SECRETS=/secrets/staging SAMOVAR_STAGING=127.0.0.1:${controlPort}
      samovar init site

      samovar staging site --redis ${redis.url} --key /secrets/staging/private.pem --data /data \\
        --port ${consolePort} --grpc-port ${controlPort} --set release.applications=true &
      staging=$!
      samovar edge --allow-applications --redis ${redis.url} --public-key /secrets/edge/public.pem --port ${port} &
      edge=$!
      trap 'kill $staging $edge; wait' EXIT

      visit="fetch('http://127.0.0.1:${port}/brew?id=sencha').then(async (page) => {
        console.log(await page.text());
        process.exitCode = page.ok ? 0 : 1;
      })"
      until node -e "$visit"; do kill -0 $staging $edge; sleep 3; done
      samovar status
    `);
    expect(printed).toMatch(/Steep for two minutes[^]*release:/);
  }, 300_000);
});
