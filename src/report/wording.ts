import { loadPart } from '../platform/fs.js';
import type { show } from '../printing/print.js';
import type * as Explain from './explain.js';
import type * as Failure from './failure.js';
import type * as LateWarnings from './late-warnings.js';
import type * as Listing from './listing.js';

/** The code that puts failures into words. A test that passes seldom needs it. */
export const wording = loadPart<
  typeof Explain & typeof Failure & typeof LateWarnings & typeof Listing & { show: typeof show }
>('wording');
