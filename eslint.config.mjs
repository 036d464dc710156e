import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const NEST = ['@nestjs/*'];
const IO = ['fs', 'fs/*', 'net', 'http', 'https', 'child_process'].map((name) => `node:${name}`);

// The layers, lowest first. docs/architecture.md describes them.
const FOUNDATIONS = ['common', 'sdk', 'config', 'telemetry', 'release', 'runtime'];
const COMPILING = ['compiler', 'signatures', 'builder'];
const SERVING = ['host', 'http'];
const CLUSTER = ['cluster', 'control'];
const STAGING_PARTS = ['compile-service', 'publishing', 'console'];

/** What an edge loads must not bring TypeScript with it. */
const TYPESCRIPT = ['typescript'];
const NEST_AND_TYPESCRIPT = [...NEST, ...TYPESCRIPT];

/** Each project, the projects it may import, and the packages it may not. */
const LAYERS = {
  common: { uses: [], banned: NEST_AND_TYPESCRIPT },
  sdk: { uses: [], banned: ['*'] },
  runtime: { uses: ['sdk'], banned: NEST_AND_TYPESCRIPT },
  config: { uses: ['common', 'sdk'], banned: NEST_AND_TYPESCRIPT },
  release: { uses: ['common', 'runtime'], banned: NEST_AND_TYPESCRIPT },
  telemetry: { uses: ['common', 'sdk', 'config'], banned: NEST_AND_TYPESCRIPT },

  compiler: { uses: ['runtime'], banned: NEST },
  signatures: { uses: ['common', 'sdk', 'runtime', 'config'], banned: NEST },
  builder: { uses: [...FOUNDATIONS, 'compiler', 'signatures'], banned: NEST },
  'language-server': { uses: [...FOUNDATIONS, 'compiler', 'builder'], banned: NEST_AND_TYPESCRIPT },

  stdlib: { uses: ['sdk', 'runtime'], banned: NEST_AND_TYPESCRIPT },
  sql: { uses: ['common', 'sdk'], banned: NEST_AND_TYPESCRIPT },
  host: { uses: [...FOUNDATIONS, 'stdlib', 'sql'], banned: NEST_AND_TYPESCRIPT },
  http: { uses: [...FOUNDATIONS, 'host', 'cluster'], banned: TYPESCRIPT },

  cluster: { uses: FOUNDATIONS, banned: NEST_AND_TYPESCRIPT },
  control: { uses: [...FOUNDATIONS, 'cluster'], banned: NEST_AND_TYPESCRIPT },

  'compile-service': { uses: [...FOUNDATIONS, ...COMPILING, 'cluster'], banned: [] },
  publishing: { uses: [...FOUNDATIONS, ...SERVING, ...CLUSTER, 'compile-service'], banned: [] },
  console: { uses: [...FOUNDATIONS, ...COMPILING, ...SERVING, 'publishing'], banned: [] },

  supervisor: { uses: [...FOUNDATIONS, ...SERVING, 'cluster'], banned: NEST_AND_TYPESCRIPT },
  embed: { uses: [...FOUNDATIONS, ...COMPILING, 'host'], banned: NEST },
  compare: { uses: [...FOUNDATIONS, 'builder', 'host'], banned: NEST },
  'dev-server': {
    uses: [...FOUNDATIONS, ...COMPILING, ...SERVING, 'cluster', ...STAGING_PARTS, 'embed'],
    banned: [],
  },

  edge: { uses: [...FOUNDATIONS, ...SERVING, 'cluster', 'supervisor'], banned: TYPESCRIPT },
  staging: {
    uses: [...FOUNDATIONS, ...SERVING, ...CLUSTER, ...STAGING_PARTS, 'embed', 'dev-server'],
    banned: [],
  },
  cli: {
    uses: [
      ...FOUNDATIONS,
      ...COMPILING,
      'host',
      'control',
      'compile-service',
      'embed',
      'compare',
      'language-server',
      'dev-server',
      'edge',
      'staging',
    ],
    banned: NEST,
  },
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
