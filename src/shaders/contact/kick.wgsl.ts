import { wgsl } from '../preprocessor.ts';

/** The fixed-point unit in which contact pairs pass their stiffness to the nodes. Integer sums have no order. */
export const kickWgsl = wgsl`
// A bound on (contact frequency x last step)^2. Central differences are stable up to 4, and the shells need the rest.
const STIFFNESS_QUANTUM = 1.0 / 4096.0;
const STIFFNESS_BUDGET = 2.0;
`;
