/** The injection token of the edge's `Probes`. */
export const PROBES = Symbol('Probes');
