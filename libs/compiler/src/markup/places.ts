import { type DataKind, Place, adjustLiteral, escapeData } from '@samovar/runtime';

/** The places where a page may be, by the different ways of getting there. None means unreachable. */
export type Places = readonly Place[];

/** Between them, these leave a place in each of the ways that data can. */
const SAMPLE_DATA: Readonly<Record<string, readonly string[]>> = { number: ['1'], text: ['', 'x', '/x/x'] };

const knownReaches = new WeakMap<Place, Partial<Record<DataKind, Places>>>();

export function union(a: Places, b: Places): Places {
  if (a === b) return a;
  if (a.length === 0 && b.length === 1) return b;
  const added = b.filter((place) => !a.includes(place));
  return added.length === 0 ? a : [...a, ...new Set(added)];
}

export function areSame(a: Places, b: Places): boolean {
  return a.length === b.length && a.every((place, i) => place === b[i]);
}

export function afterLiteral(places: Places, text: string): Places {
  const after = places.map((place) => place.after(adjustLiteral(place, text)));
  return after.length === 1 ? after : [...new Set(after)];
}

export function afterData(places: Places, kind: DataKind): Places {
  if (places.every(({ treatment }) => treatment === 'html')) return places;
  return places.map((place) => reachedByData(place, kind)).reduce(union);
}

function reachedByData(place: Place, kind: DataKind): Places {
  let byKind = knownReaches.get(place);
  if (!byKind) knownReaches.set(place, (byKind = {}));
  const samples = SAMPLE_DATA[kind] ?? SAMPLE_DATA.text!;
  return (byKind[kind] ??= [...new Set(samples.map((data) => escapeData(place, data, kind).place))]);
}

/** A place as an author would name it. Paths may differ in finer points, which the runtime follows. */
export function region({ spot }: Place): string {
  switch (spot.state) {
    case 'text':
    case 'tagOpen':
    case 'endTagOpen':
      return 'in text';
    case 'declaration':
    case 'comment':
    case 'bogusComment':
      return 'in a comment';
    case 'rawText':
      return `in a <${spot.element}> element`;
    default:
      return spot.quote ? `in an attribute value opened with ${spot.quote}` : 'inside a tag';
  }
}

export const PAGE_START: Places = [Place.TEXT];
