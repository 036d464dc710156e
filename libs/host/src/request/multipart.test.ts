import { settingsWithoutSite } from '@samovar/config';
import fc from 'fast-check';
import { HttpError } from '../response/http-error';
import { parseMultipart } from './multipart';

const PIECES = [
  '--b\r\n',
  '\r\n--b\r\n',
  '\r\n--b--',
  '--b--\r\n',
  '\r\n',
  '\r\n\r\n',
  'Content-Disposition: form-data; name="a"',
  'Content-Disposition: form-data; name="f"; filename="x"',
  'Content-Disposition: form-data',
  'Content-Type: text/plain; charset=nonsense',
  ' folded',
  'x'.repeat(20_000),
];

test('any body is parsed or refused, and never left waiting', async () => {
  const settings = settingsWithoutSite({ set: { 'limits.parameters': '3' } });
  await fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom(...PIECES), { maxLength: 24, size: 'max' }), async (pieces) => {
      const parsing = parseMultipart(
        Buffer.from(pieces.join('')),
        'multipart/form-data; boundary=b',
        settings,
      );
      const outcome = await parsing.then(
        ({ fields }) =>
          fields.every(([name, value]) => typeof name === 'string' && typeof value === 'string'),
        (error) => error instanceof HttpError,
      );
      expect(outcome).toBe(true);
    }),
    { seed: 1, numRuns: 3_000, timeout: 5_000, endOnFailure: true },
  );
});
