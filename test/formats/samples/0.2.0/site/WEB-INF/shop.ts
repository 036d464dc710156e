import { inspect } from 'node:util';
import type { Application, ApplicationConfig, Substitution, double, int } from 'samovar';

export interface Tin {
  name: string;
  grams: int;
  price: double;
}

export class Shop implements Application {
  init(config: ApplicationConfig): void {
    const routes = config.getRoutes();
    routes.get('/basket/fill', async (request) => {
      const basket = {
        tins: new Map([['sencha', 2n]]),
        notes: new Set(['gift']),
        since: new Date(0),
        $: NaN,
      };
      (await request.getSession()).setAttribute('basket', basket);
      return { redirect: '/basket' };
    });
    routes.get('/basket', async (request) => {
      const basket = (await request.getSession(false))?.getAttribute('basket');
      return { forward: 'parts.note', args: { text: inspect(basket, { breakLength: Infinity }) } };
    });
  }

  async getTins(): Promise<Tin[]> {
    return [
      { name: 'Sencha <new>', grams: 100, price: 4.5 },
      { name: 'Assam & Co', grams: 250, price: 3 },
    ];
  }

  /** @query */
  async stockOf(name: string): Promise<int> {
    return name.length;
  }

  async twice(block: Substitution): Promise<void> {
    await block.substitute();
    await block.substitute();
  }
}
