import { readPaths } from './paths';

test('reads paths, URLs and the GET requests of an access log, each once', async () => {
  const lines = [
    '\ufeff/a?x=1\r',
    '# a comment',
    '',
    'https://www.example.com/thé#top',
    'http://www.example.com?q=1',
    '127.0.0.1 - - [05/Jul/2000:14:30:05 +0000] "GET /b HTTP/1.1" 200 12 "http://www.example.com/c" "Mozilla"',
    '127.0.0.1 - - [05/Jul/2000:14:30:06 +0000] "GET /a?x=1 HTTP/1.1" 200 12',
    '127.0.0.1 - - [05/Jul/2000:14:30:07 +0000] "GET http://other.example/d HTTP/1.0" 404 0',
    '127.0.0.1 - - [05/Jul/2000:14:30:08 +0000] "POST /order HTTP/1.1" 302 0',
    '127.0.0.1 - - [05/Jul/2000:14:30:09 +0000] "-" 400 0',
  ];
  expect(await readPaths(lines)).toEqual({ paths: ['/a?x=1', '/th%C3%A9', '/?q=1', '/b', '/d'], skipped: 2 });
});
