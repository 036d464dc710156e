// These functions format counts, durations and sizes for display.

type Units = readonly (readonly [name: string, size: number])[];

const WHOLE = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
const BRIEF = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 2 });

const TIME_UNITS: Units = [
  ['ms', 1],
  ['s', 1000],
  ['min', 60_000],
  ['h', 3_600_000],
  ['d', 86_400_000],
];
const SIZE_UNITS: Units = ['B', 'kB', 'MB', 'GB', 'TB'].map((name, power) => [name, 1024 ** power]);

/** Formats a whole number from 10 up, and two significant digits below that: `1,235` and `0.25`. */
export function count(value: number): string {
  return (value >= 10 ? WHOLE : BRIEF).format(value);
}

export function plural(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
}

export function duration(millis: number): string {
  return inUnits(millis, TIME_UNITS);
}

export function size(bytes: number): string {
  return inUnits(bytes, SIZE_UNITS);
}

export function ago(time: number): string {
  const millis = Date.now() - time;
  if (millis < 5000) return 'just now';
  const [name, unit] = unitOf(millis, TIME_UNITS);
  return `${Math.floor(millis / unit)} ${name} ago`;
}

function inUnits(value: number, units: Units): string {
  const [name, unit] = unitOf(value, units);
  return `${count(value / unit)} ${name}`;
}

function unitOf(value: number, units: Units): Units[number] {
  return units.findLast(([, unit]) => value >= unit) ?? units[0]!;
}
