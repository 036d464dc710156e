import type { int } from 'samovar';

export interface Tea {
  id: string;
  name: string;
  taste: string;
  celsius: int;
  minutes: int;
}

const TEAS: Tea[] = [
  {
    id: 'caravan',
    name: 'Russian Caravan',
    taste: 'Malt, honey and a little smoke.',
    celsius: 95,
    minutes: 4,
  },
  { id: 'sencha', name: 'Sencha', taste: 'Fresh, grassy and bright.', celsius: 75, minutes: 2 },
  { id: 'oolong', name: 'Dong Ding', taste: 'Roasted nuts, then orchids.', celsius: 90, minutes: 3 },
];

/** Each public method is a function in Tea, and templates are checked against these types. */
export class Menu {
  /** Every tea that we serve. */
  getTeas(): Tea[] {
    return TEAS;
  }

  /** The tea with this id, or null. */
  findTea(id: string | null): Tea | null {
    return TEAS.find((tea) => tea.id === id) ?? null;
  }
}
