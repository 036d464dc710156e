import { type Spot, TEXT_SPOT } from './spot';
import { step } from './tokenizer';

const ASCII = 128;

/** How `Output` writes data here: `html` and `none` have fast paths, and leave the place as it is. */
export type Treatment = 'html' | 'none' | 'special';

/**
 * Where in a page the next character lands. There is one object for each place, and each learns
 * its transitions as they are first taken, so following the HTML is one look-up a character.
 */
export class Place {
  private static readonly known = new Map<string, Place>();

  static readonly TEXT = Place.at(TEXT_SPOT);
  /** Escaping is off. */
  static readonly UNESCAPED = new Place(TEXT_SPOT, 'none', true);
  /** Output is being captured, to be escaped when it is printed. */
  static readonly RECORDING = new Place(TEXT_SPOT, 'special', true);

  private readonly next = new Array<Place | undefined>(ASCII + 1).fill(undefined);
  private readonly variants = new Map<Partial<Spot>, Place>();

  private constructor(
    readonly spot: Spot,
    readonly treatment: Treatment,
    private readonly fixed = false,
  ) {}

  static at(spot: Spot): Place {
    const { state, element, pending, value, quote, url, isUrlList, touched, scriptNesting } = spot;
    const key = [state, element, pending, value, quote, url, isUrlList, touched, scriptNesting].join('|');
    let place = Place.known.get(key);
    if (!place) Place.known.set(key, (place = new Place(spot, takesHtmlEscapes(spot) ? 'html' : 'special')));
    return place;
  }

  /** This place with some of its facts changed. It is remembered by `change`, which must be a constant. */
  with(change: Partial<Spot>): Place {
    let place = this.variants.get(change);
    if (!place) this.variants.set(change, (place = Place.at({ ...this.spot, ...change })));
    return place;
  }

  after(text: string): Place {
    return this.fixed ? this : Place.follow(this, text);
  }

  private static follow(start: Place, text: string): Place {
    let place = start;
    for (let i = 0; i < text.length; i++) {
      // No character beyond ASCII means anything to the tokenizer.
      const code = Math.min(text.charCodeAt(i), ASCII);
      place = place.next[code] ??= Place.at(step(place.spot, String.fromCharCode(code).toLowerCase()));
    }
    return place;
  }
}

function takesHtmlEscapes({ state, element, pending, value, quote, url }: Spot): boolean {
  if (state === 'text' || state === 'bogusComment') return true;
  if (state === 'rawText') return pending === '' && (element === 'title' || element === 'textarea');
  return state === 'value' && quote !== '' && (value === 'plain' || (value === 'url' && url === 'path'));
}
