import { runCases } from './run-cases';

runCases('web.yaml');
