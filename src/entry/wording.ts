// All that puts a failure into words, as `report/wording.ts` describes it.
import './main.js';

export { show } from '../printing/print.js';
export * from '../report/explain.js';
export * from '../report/failure.js';
export * from '../report/late-warnings.js';
export * from '../report/listing.js';
