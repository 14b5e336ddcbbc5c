import { loadPart } from '../platform/fs.js';
import type * as FailOn from './fail-on.js';
import type * as Options from './options.js';

/**
 * The code of the options. It brings all of matching and printing with it, which a set-up line can
 * do without until an option is set.
 */
export const mainPart = loadPart<typeof FailOn & typeof Options>('main');
