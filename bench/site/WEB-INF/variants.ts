// Other sources for the same pages, so that no gain rests on constant or synchronous data.
import { CatalogContext, type Product } from './catalog';

const catalog = new CatalogContext();
let serial = 0;

/** Every string is new on every request. */
export class FreshCatalog {
  getProducts(): Product[] {
    const mark = `-${100_000 + (serial++ % 900_000)}`;
    return catalog.getProducts().map(({ id, name, slug, blurb, stock, rating }) => ({
      id,
      name: name + mark,
      slug: slug + mark,
      blurb: blurb + mark,
      stock,
      rating,
    }));
  }
}

/** Answers on a later turn of the event loop, as a database would. */
export class AsyncCatalog {
  getProducts(): Promise<Product[]> {
    return new Promise((resolve) => setImmediate(resolve, catalog.getProducts()));
  }
}

/** Gives the products other descriptions. Every string has been through `JSON.parse`, as real data has. */
function described(describe: (blurb: string) => string): Product[] {
  const products = catalog.getProducts().map((product) => ({ ...product, blurb: describe(product.blurb) }));
  return JSON.parse(JSON.stringify(products));
}

const RUSSIAN_PARAGRAPH = [
  'Крепкий утренний чай с солодовым послевкусием собирают вручную на южных склонах.',
  'Лист сушат над сосновыми углями, а затем целый год выдерживают в закрытых банках.',
  'Заваривайте его водой не горячее 80 °C, иначе настой станет "горьким".',
  'Он хорош и с молоком, и с ломтиком лимона — особенно в холодный день.',
].join(' ');

const SHORT = described((blurb) => blurb);
const LONG = described((blurb) => Array(8).fill(blurb).join(' '));
const EMOJI = described((blurb) => `${blurb} 🍵`);
const RUSSIAN = described(() => RUSSIAN_PARAGRAPH);

export class ShortCatalog {
  getProducts(): Product[] {
    return SHORT;
  }
}

export class LongCatalog {
  getProducts(): Product[] {
    return LONG;
  }
}

export class EmojiCatalog {
  getProducts(): Product[] {
    return EMOJI;
  }
}

export class RussianCatalog {
  getProducts(): Product[] {
    return RUSSIAN;
  }
}
