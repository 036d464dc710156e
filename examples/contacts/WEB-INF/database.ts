import type { ApplicationConfig, Sql } from 'samovar';

/** The database, with its tables in place. */
export async function openDatabase(config: ApplicationConfig): Promise<Sql> {
  const database = config.getPlugin<Sql>('Database');
  if (!database) throw new Error('the Database plugin did not start');

  await database.transaction(async (sql) => {
    // Edges that start together take turns here.
    await sql.run`SELECT pg_advisory_xact_lock(hashtext('contacts schema'))`;
    await sql.run`CREATE TABLE IF NOT EXISTS users (
      id serial PRIMARY KEY, name text NOT NULL UNIQUE, password text NOT NULL)`;
    await sql.run`CREATE TABLE IF NOT EXISTS contacts (
      id serial PRIMARY KEY, owner integer NOT NULL REFERENCES users,
      name text NOT NULL, email text NOT NULL, phone text NOT NULL)`;
    await sql.run`CREATE INDEX IF NOT EXISTS contacts_by_owner ON contacts (owner)`;
  });
  return database;
}
