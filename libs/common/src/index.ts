export {
  type Place,
  SamovarError,
  type Warning,
  codeOf,
  formatPlace,
  formatWarning,
  messageOf,
} from './errors';
export { SerialQueue } from './serial-queue';
