const words = (list: string): string[] => list.split(' ');

const SMALL = words(
  'zero one two three four five six seven eight nine ten ' +
    'eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen',
);
const TENS_FROM_TWENTY = words('twenty thirty forty fifty sixty seventy eighty ninety');

/** Largest first. */
const GROUPS = words('quintillion quadrillion trillion billion million thousand')
  .map((name, index, names) => ({ name, size: 1000n ** BigInt(names.length - index) }))
  .concat({ name: 'hundred', size: 100n });

const IRREGULAR_ORDINALS = new Map([
  ['one', 'first'],
  ['two', 'second'],
  ['three', 'third'],
  ['five', 'fifth'],
  ['eight', 'eighth'],
  ['nine', 'ninth'],
  ['twelve', 'twelfth'],
]);

export function cardinalWords(value: bigint): string {
  if (value < 0n) return `negative ${cardinalWords(-value)}`;
  const group = GROUPS.find(({ size }) => value >= size);
  if (!group) return belowHundred(Number(value));
  const head = `${cardinalWords(value / group.size)} ${group.name}`;
  const rest = value % group.size;
  return rest === 0n ? head : head + (rest >= 100n ? ', ' : ' and ') + cardinalWords(rest);
}

export function ordinalWords(value: bigint): string {
  return cardinalWords(value).replace(
    /[a-z]+$/,
    (last) => IRREGULAR_ORDINALS.get(last) ?? `${last.replace(/y$/, 'ie')}th`,
  );
}

export function ordinalDigits(value: bigint): string {
  const lastTwo = Math.abs(Number(value % 100n));
  const isTeen = lastTwo > 10 && lastTwo < 20;
  return value + ((isTeen ? undefined : ['th', 'st', 'nd', 'rd'][lastTwo % 10]) ?? 'th');
}

function belowHundred(value: number): string {
  const small = SMALL[value];
  if (small) return small;
  const unit = value % 10;
  return TENS_FROM_TWENTY[Math.floor(value / 10) - 2] + (unit === 0 ? '' : `-${SMALL[unit]}`);
}
