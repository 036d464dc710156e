import { runCases } from './run-cases';

runCases('types.yaml');
runCases('types-more.yaml');
