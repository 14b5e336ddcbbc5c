import { distance } from 'fastest-levenshtein';

/** The main part loads this package, as a later `require` could meet a test's module mocks. */
export const editDistance = distance;
