import fc from 'fast-check';

/** Runs a property on seeded input: arbitraries first, then the predicate. */
export const check = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns });
