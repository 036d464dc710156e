import { runCases } from './run-cases';

runCases('escaping.yaml');
