import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import vm from 'node:vm';
import { Residents, TemplateSlot } from './template-slot';

setFlagsFromString('--expose-gc');
const collect = vm.runInNewContext('gc') as () => void;

let now = 0;
beforeEach(() => jest.spyOn(performance, 'now').mockImplementation(() => now));
afterEach(() => jest.restoreAllMocks());

/** Five templates, with room for three. The function uses some, collects garbage, and gives those it had to link. */
function site() {
  const residents = new Residents(30);
  const links: string[] = [];
  const slotOf = (name: string) =>
    new TemplateSlot(residents, () => (links.push(name), { linked: { name }, size: 10 }));
  const slots = new Map([...'abcde'].map((name) => [name, slotOf(name)]));
  return async (names: string, seconds = 0) => {
    now += seconds * 1000;
    for (const name of names) expect(slots.get(name)!.load().name).toBe(name);
    await setImmediate();
    collect();
    return links.splice(0).join('');
  };
}

test('when every template is used in turn, only those that do not fit are linked again', async () => {
  const use = site();
  expect([await use('abcde'), await use('abcde', 20), await use('abcdede', 20)]).toEqual([
    'abcde',
    'de',
    'de',
  ]);
});

test('a template that has gone cold makes way', async () => {
  const use = site();
  await use('abcd');
  expect([await use('ad', 1), await use('ad', 20), await use('ad', 1), await use('b', 1)]).toEqual([
    'd',
    'd',
    '',
    'b',
  ]);
});
