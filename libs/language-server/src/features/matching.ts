/** The items whose names begin with what was typed, then those that hold it, then those that hold its letters in order. */
export function best<T>(items: readonly T[], nameOf: (item: T) => string, typed: string, limit: number): T[] {
  const wanted = typed.toLowerCase();
  const ranks: T[][] = [[], [], []];
  for (const item of items) {
    const name = nameOf(item).toLowerCase();
    const at = name.indexOf(wanted);
    if (at >= 0) ranks[Math.min(at, 1)]!.push(item);
    else if (holdsInOrder(name, wanted)) ranks[2]!.push(item);
  }
  return ranks.flat().slice(0, limit);
}

function holdsInOrder(name: string, letters: string): boolean {
  let from = 0;
  for (const letter of letters) if ((from = name.indexOf(letter, from) + 1) === 0) return false;
  return true;
}
