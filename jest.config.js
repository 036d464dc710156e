const { availableParallelism } = require('node:os');

module.exports = {
  testMatch: ['<rootDir>/{apps,libs}/*/{src,test}/**/*.test.ts', '<rootDir>/test/**/*.test.ts'],
  modulePathIgnorePatterns: ['<rootDir>/.nx', '<rootDir>/bench', '/dist/.*package\\.json'],
  // Workspaces resolve to their sources, so a unit test needs no build.
  testEnvironmentOptions: { customExportConditions: ['samovar-src', 'node'] },
  // A dynamic import must name the built file.
  moduleNameMapper: { '^(\\./[a-z-]+)\\.js$': '$1' },
  // Many tests start processes of their own, and then mostly wait.
  maxWorkers: Math.max(2, Math.floor(availableParallelism() / 2)),
  testTimeout: 60_000,
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2023',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true, decoratorMetadata: true },
        },
      },
    ],
  },
};
