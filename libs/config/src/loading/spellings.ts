import type { Properties } from '../property';

/** TeaServlet's documents and its code disagree on these names. Sites use both. */
const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^templates?\.autocompile(?=\.|$)/, 'autocompile'],
  [/^templates\./, 'template.'],
  [/^(substitution|substititions)\./, 'substitutions.'],
];

/** The same properties under the names by which keys are declared. */
export function respell(properties: Properties): Properties {
  return new Map(
    [...properties].map(([key, property]) => [
      SPELLINGS.reduce((name, [pattern, declared]) => name.replace(pattern, declared), key),
      property,
    ]),
  );
}
