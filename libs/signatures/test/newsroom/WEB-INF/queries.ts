import {
  DummyDriver,
  type Generated,
  Kysely,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  type Selectable,
} from 'kysely';

export interface Database {
  polls: { id: Generated<number>; question: string; closes: Date | null };
  votes: { poll_id: number; answer: 'yes' | 'no' };
}

export type Poll = Selectable<Database['polls']>;

export const database = new Kysely<Database>({
  dialect: {
    createAdapter: () => new PostgresAdapter(),
    createDriver: () => new DummyDriver(),
    createIntrospector: (each) => new PostgresIntrospector(each),
    createQueryCompiler: () => new PostgresQueryCompiler(),
  },
});
