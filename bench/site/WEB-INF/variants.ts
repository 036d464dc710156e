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
