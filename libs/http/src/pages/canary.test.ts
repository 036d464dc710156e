import { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { chooseRelease } from './canary';

const TICKETS = Array.from({ length: 10_000 }, (_, ticket) => ticket);
const socket = new Socket();

function visit(percent: number, cookie: string, id = 'c0ffee123456') {
  const request = Object.assign(new IncomingMessage(socket), { headers: { cookie } });
  const response = new ServerResponse(request);
  const serving = { sequence: 1, live: { id: 'live' }, canary: { release: { id }, percent } };
  const isCanary = chooseRelease(serving, request, response).id === id;
  return { isCanary, setCookie: response.getHeader('set-cookie') };
}

function chosen(percent: number, id?: string) {
  return TICKETS.filter((ticket) => visit(percent, `a=1; samovar_canary=${ticket}; b=2`, id).isCanary);
}

test.each([0.5, 1, 10, 99])('a canary of %s percent gets exactly that share of the tickets', (percent) => {
  expect(chosen(percent)).toHaveLength(percent * 100);
});

test('a larger share keeps those who had the canary', () => {
  const larger = new Set(chosen(30));
  expect(chosen(10).filter((ticket) => !larger.has(ticket))).toEqual([]);
});

test('another candidate goes to other visitors', () => {
  expect(chosen(10, '123456abcdef')).not.toEqual(chosen(10));
});

test.each(['', 'samovar_canary=', 'samovar_canary=-1', 'samovar_canary=12345', 'not_samovar_canary=1'])(
  'the cookie header %j gets a new ticket',
  (cookie) => {
    expect(visit(10, cookie).setCookie).toMatch(/^samovar_canary=\d{1,4}; Path=\/; .*HttpOnly/);
  },
);
