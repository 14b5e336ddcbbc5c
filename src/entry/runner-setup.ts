// What the set-up lines of Jest and Vitest need. They run again for every test file, so this and
// all that it imports are bundled apart from the rest, which a file loads only if it uses it.
export { LogUsageError } from '../errors.js';
export { installInJest } from '../runners/jest.js';
export { installInVitest } from '../runners/vitest.js';
