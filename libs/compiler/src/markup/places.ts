import { type DataKind, Place, adjustLiteral, escapeData } from '@samovar/runtime';

/** The places where a page may be, by the different ways of getting there. None means unreachable. */
export type Places = readonly Place[];

/** Between them, these leave a place in each of the ways that data can. */
const SAMPLE_DATA: Readonly<Record<string, readonly string[]>> = { number: ['1'], text: ['', 'x', '/x/x'] };

export function union(a: Places, b: Places): Places {
  const added = b.filter((place) => !a.includes(place));
  return added.length === 0 ? a : [...a, ...new Set(added)];
}

export function afterLiteral(places: Places, text: string): Places {
  return union(
    [],
    places.map((place) => place.after(adjustLiteral(place, text))),
  );
}

export function afterData(places: Places, kind: DataKind): Places {
  if (places.every(({ treatment }) => treatment === 'html')) return places;
  const samples = SAMPLE_DATA[kind] ?? SAMPLE_DATA.text!;
  return union(
    [],
    places.flatMap((place) => samples.map((data) => escapeData(place, data, kind).place)),
  );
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
