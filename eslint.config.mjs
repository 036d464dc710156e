import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const NEST = ['@nestjs/*'];
const IO = ['fs', 'fs/*', 'net', 'http', 'https', 'child_process'].map((name) => `node:${name}`);

/** Each project, the projects it may import, and the packages it may not. */
const LAYERS = {
  sdk: { uses: [], banned: ['*'] },
  runtime: { uses: ['sdk'], banned: NEST },
  stdlib: { uses: ['sdk', 'runtime'], banned: NEST },
  compiler: { uses: ['runtime'], banned: NEST },
  config: { uses: ['sdk'], banned: NEST },
  release: { uses: ['runtime'], banned: NEST },
  signatures: { uses: ['sdk', 'runtime', 'config'], banned: NEST },
  telemetry: { uses: ['sdk', 'config'], banned: NEST },
  sql: { uses: ['sdk'], banned: NEST },
  host: { uses: ['sdk', 'runtime', 'stdlib', 'config', 'release', 'sql'], banned: [...NEST, 'typescript'] },
  builder: { uses: ['sdk', 'runtime', 'compiler', 'config', 'release', 'signatures', 'host'], banned: NEST },
  cluster: { uses: ['sdk', 'config', 'release'], banned: NEST },
  embed: { uses: ['sdk', 'config', 'release', 'signatures', 'host', 'builder', 'cluster'], banned: NEST },
  edge: {
    uses: ['sdk', 'runtime', 'config', 'release', 'telemetry', 'host', 'cluster'],
    banned: ['typescript'],
  },
  staging: { uses: ['*'], banned: [] },
  cli: { uses: ['*'], banned: [] },
};

const depConstraints = Object.entries(LAYERS).map(([sourceTag, { uses, banned }]) => ({
  sourceTag,
  onlyDependOnLibsWithTags: uses,
  bannedExternalImports: banned,
}));

export default tseslint.config(
  { ignores: ['**/dist', '**/generated', '.nx', '**/.samovar'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.jest } },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
  {
    files: ['**/*.js'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['libs/console/site/public/**/*.js'],
    languageOptions: { sourceType: 'module', globals: globals.browser },
  },
  {
    files: ['{apps,libs}/*/src/**/*.ts'],
    ignores: ['**/*.test.ts', '**/testing/**'],
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': [
        'error',
        { depConstraints, checkDynamicDependenciesExceptions: ['@samovar/.*'] },
      ],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['libs/{runtime,compiler}/src/**/*.ts'],
    ignores: ['**/*.test.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: IO }] },
  },
);
