export { type CompareOptions, type PathReport, compareSite } from './compare-site';
export { type Paths, readPaths } from './paths';
export { formatReport } from './report';
