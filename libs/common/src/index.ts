export {
  type SourceLocation,
  SamovarError,
  type Warning,
  codeOf,
  formatLocation,
  formatWarning,
  messageOf,
} from './errors';
export { SerialQueue } from './serial-queue';
