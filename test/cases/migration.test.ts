import { runCases } from './run-cases';

runCases('migration.yaml');
