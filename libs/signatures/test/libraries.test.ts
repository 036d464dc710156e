// A site on the real zod, Drizzle and Kysely, with every schema and table in `template.imports`.
import { type Declarations, listProvided } from '@samovar/runtime';
import { loadSite } from '@samovar/config';
import { folderWith } from '@samovar/testing/folders';
import { readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { readSiteDeclarations } from '../src';

const SITE = path.join(__dirname, 'newsroom');

let declarations: Declarations;
let warnings: readonly unknown[];
beforeAll(async () => {
  const site = await loadSite(SITE);
  ({ declarations, warnings } = await readSiteDeclarations(
    site,
    { applications: [], types: [] },
    folderWith(),
  ));
}, 120_000);

const aliased = (name: string) => declarations.aliases!.find((alias) => alias.name === name)!.type;
const declared = (name: string) =>
  declarations.types.find((type) => type.alias === name || type.name === name)!;
const propertyOf = (type: string, name: string) =>
  declared(type).properties!.find((each) => each.name === name)!;

test('the libraries are read within bounds, without a warning', () => {
  expect(warnings).toEqual([]);
  expect(declarations.types.length).toBeLessThan(2000);
  expect(declarations.types.map(({ cutShortAt }) => cutShortAt)).toEqual(
    expect.arrayContaining(['AuthorSchema', 'database']),
  );
});

test('inferred types have their names, literals and nulls', () => {
  expect(aliased('schemas.Status').refinement!.literals!.toSorted()).toEqual(['draft', 'live', 'withdrawn']);
  expect(aliased('schemas.Block').refinement!.cases).toContainEqual(aliased('schemas.Quote'));
  expect(propertyOf('schemas.Story', 'author').type).toEqual(aliased('schemas.Author'));
  expect(propertyOf('tables.Reader', 'town').type.refinement).toEqual({ nullable: true });
  expect(propertyOf('tables.Reader', 'name').type.refinement).toBeUndefined();
  expect(propertyOf('queries.Poll', 'id').type).toEqual({ kind: 'primitive', name: 'number' });
});

test('functions, members and aliases know where they are declared', () => {
  const lineAt = ({ file, line }) => readFileSync(path.join(SITE, file), 'utf8').split('\n')[line - 1];
  expect(lineAt(declarations.applications[0]!.functions[0]!.location!)).toContain('stories(status: Status)');
  expect(lineAt(propertyOf('schemas.Story', 'title').location!)).toContain('title: z.string()');
  expect(lineAt(declarations.aliases!.find(({ name }) => name === 'tables.Reader')!.location!)).toContain(
    'type Reader',
  );
});

test('every requirement that 0.1.0 gave the functions of this application is still provided', async () => {
  // 0.1.0 could not read this site with its imports.
  const site = await loadSite(SITE, { set: { 'template.imports': 'newsroom' } });
  const { declarations } = await readSiteDeclarations(site, { applications: [], types: [] }, folderWith());
  const lines = readFileSync(path.join(SITE, 'provided-by-0.1.0.txt'), 'utf8').trim().split('\n');
  const provided = listProvided(declarations);
  expect(lines.filter((line) => !provided.has(line))).toEqual([]);
});

test('one costly method does not hide the others of its package', async () => {
  const root = folderWith({
    'WEB-INF/app.ts': `import type { Document } from 'yaml';
      export class App { frontMatter(): Document { return null!; } }`,
  });
  symlinkSync(path.join(__dirname, '../../../node_modules'), path.join(root, 'node_modules'));
  const site = await loadSite(root, { set: { 'applications.App.class': 'app#App' } });
  const { declarations } = await readSiteDeclarations(site, { applications: [], types: [] }, folderWith());
  expect(declarations.types.filter(({ cutShortAt }) => cutShortAt).map(({ name }) => name)).toEqual([]);
  expect(listProvided(declarations)).toContain('Document.Document.get(java.lang.Object): java.lang.Object');
}, 120_000);
