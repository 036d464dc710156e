import { runCases } from './run-cases';

runCases('strict.yaml');
