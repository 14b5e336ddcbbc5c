import { nodeFeatures } from '../node-features.js';
import { show } from '../printing/print.js';
import { isError } from '../util/values.js';
import { print } from './terminal.js';

/** For a failure that no runner is left to report. */
export function failProcess(error: unknown): void {
  print(isError(error) ? String(error.stack) : show(error));
  nodeFeatures.setFailingExitCode?.();
}
