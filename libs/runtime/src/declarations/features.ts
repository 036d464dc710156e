/**
 * What a release may need of the server that runs it, beyond release format 1. A release lists those that it
 * uses among its requirements, so an older server refuses it by name: "it needs feature template.strict, which
 * this server lacks". Releases store these names, so none is ever renamed or removed.
 */
export const FEATURES = [
  'template.strict',
  'template.urlSchemes',
  'escaped redirects',
  'default parameters',
  'block parameters',
  'messages',
  'queries',
  'release.applications',
] as const;

export type Feature = (typeof FEATURES)[number];

export function featureRequirement(feature: Feature): string {
  return `feature ${feature}`;
}

export function isFeatureRequirement(requirement: string): boolean {
  return requirement.startsWith('feature ');
}
