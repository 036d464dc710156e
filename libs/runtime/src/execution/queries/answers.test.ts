import { Html } from '@samovar/sdk';
import { CallKeys, copyOfAnswer } from './answers';

class Row {
  #id = 1;
  get id() {
    return this.#id;
  }
}

const cyclic = () => {
  const node = { children: [] as unknown[] };
  node.children.push(node);
  return node;
};

describe('the key of a call', () => {
  const keys = new CallKeys();
  const owner = {};
  const keyOf = (...args: unknown[]) => keys.of(owner, 'find', args);

  test('is the same for equal data', () => {
    const args = () => ['a', 1n, [{ at: new Date(5) }], new Map([['k', new Set([1])]]), new Html('<b>')];
    expect(keyOf(...args())).toBe(keyOf(...args()));
  });

  test('differs for anything else', () => {
    const values = [1, '1', 1n, 0, -0, null, undefined, 'null', [], {}, new Map(), new Set(), [1, 2], '1,2'];
    const objects = [new Row(), new Row(), cyclic(), cyclic(), new Date(1), new Html('1'), { f() {} }];
    const all = [
      ...[...values, ...objects].map((value) => keyOf(value)),
      keyOf(1, 2),
      keys.of({}, 'find', [1]),
    ];
    expect(new Set(all).size).toBe(all.length);
  });
});

describe('a copy of an answer', () => {
  test('has collections of its own, at any depth', () => {
    const answer = [{ tags: ['a'], counts: new Map([['k', [1]]]), seen: new Set([1]), at: new Date(1) }];
    const copy = copyOfAnswer(answer) as typeof answer;
    expect(copy).toEqual(answer);
    copy[0].tags.push('b');
    copy[0].counts.get('k')!.push(2);
    copy[0].seen.clear();
    copy[0].at.setTime(2);
    expect(answer).toEqual([
      { tags: ['a'], counts: new Map([['k', [1]]]), seen: new Set([1]), at: new Date(1) },
    ]);
  });

  test('shares instances of classes, and data with a cycle', () => {
    const [row, node] = [new Row(), cyclic()];
    expect((copyOfAnswer([row]) as Row[])[0]).toBe(row);
    expect(copyOfAnswer(node)).toBe(node);
  });
});
