import { nodeFeatures } from '../node-features.js';
import { show } from '../printing/print.js';
import { isError } from '../util/values.js';
import { print } from './terminal.js';

/** Prints a failure and sets a failing exit code, when no runner is left to report it. */
export function failProcess(error: unknown): void {
  print(isError(error) ? String(error.stack) : show(error));
  nodeFeatures.setFailingExitCode?.();
}
