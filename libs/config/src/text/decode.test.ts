import { decodeText } from './decode';

test('only a guess or a loss gives a warning', () => {
  const legacy = Buffer.from('\x93caf\xe9\x94', 'latin1');
  expect(decodeText(Buffer.from('“café”'))).toEqual({ text: '“café”' });
  expect(decodeText(legacy)).toEqual({ text: '“café”', warning: expect.stringContaining('Windows-1252') });
  expect(decodeText(legacy, 'Cp1252')).toEqual({ text: '“café”' });
  expect(decodeText(legacy, 'UTF8').warning).toContain('not valid UTF-8');
});

test('a byte-order mark wins over the configured encoding', () => {
  expect(decodeText(Buffer.from('\ufeffé'), 'ISO8859_1')).toEqual({ text: 'é' });
});

test('an unknown encoding is named', () => {
  expect(() => decodeText(Buffer.from('a'), 'klingon')).toThrow('unknown encoding "klingon"');
});

test('the warning leads to a stray byte', () => {
  const bytes = Buffer.concat([Buffer.from('café\r\nthé\r\n'), Buffer.of(0x92)]);
  expect(decodeText(bytes).warning).toContain('line 3 ');
});

test('a stray byte does not garble the rest of a UTF-8 file', () => {
  const bytes = Buffer.concat([Buffer.from('café 茶 🍵 it'), Buffer.of(0x92), Buffer.from('s')]);
  expect(decodeText(bytes).text).toBe('café 茶 🍵 it’s');
});

test('a Windows-1252 file stays so, even where two of its bytes would pass for UTF-8', () => {
  expect(decodeText(Buffer.from('«CAFÉ» thé crème', 'latin1')).text).toBe('«CAFÉ» thé crème');
});
