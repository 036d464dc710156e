// The fixture's functions once more, each giving way to the event loop before it answers.
import type { Substitution, double, int, long } from 'samovar';
import { LeagueContext, type Player, type Team } from './cases/fixture/league';

const league = new LeagueContext();

async function later<T>(work: () => T): Promise<Awaited<T>> {
  await new Promise((resolve) => setImmediate(resolve));
  return await work();
}

export class AsyncLeagueContext {
  getTeam(): Promise<Team> {
    return later(() => league.getTeam());
  }

  getPlayers(): Promise<Player[]> {
    return later(() => league.getPlayers());
  }

  findPlayer(name: string | null): Promise<Player | null> {
    return later(() => league.findPlayer(name));
  }

  loadPlayer(name: string | null): Promise<Player | null> {
    return later(() => league.loadPlayer(name));
  }

  getGoals(): Promise<Map<string, int>> {
    return later(() => league.getGoals());
  }

  getColours(): Promise<Set<string>> {
    return later(() => league.getColours());
  }

  noString(): Promise<string | null> {
    return later(() => league.noString());
  }

  maybeInt(present: boolean): Promise<int | null> {
    return later(() => league.maybeInt(present));
  }

  bigCount(): Promise<long> {
    return later(() => league.bigCount());
  }

  anyValue(kind: string): Promise<unknown> {
    return later(() => league.anyValue(kind));
  }

  dateAt(millis: long): Promise<Date> {
    return later(() => league.dateAt(millis));
  }

  total(...values: int[]): Promise<int> {
    return later(() => league.total(...values));
  }

  half(value: double): Promise<double> {
    return later(() => league.half(value));
  }

  repeat(count: int, block: Substitution): Promise<void> {
    return later(() => league.repeat(count, block));
  }

  fail(message: string): Promise<string> {
    return later(() => league.fail(message));
  }
}
