import { runCases } from './run-cases';

runCases('components.yaml');
runCases('components-corners.yaml');
