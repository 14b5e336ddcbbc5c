import { intercept, type Interceptor } from '../../core/util/intercept.js';
import { listen } from '../../core/util/listen.js';
import { type Undo, undoAll } from '../../core/util/patch.js';
import { isNode, realProcess } from '../../host/node-process.js';
import { jobPrototype } from './binding.js';

const { getActiveResourcesInfo } = realProcess;

/** Node does not list these among its active resources. */
let runningJobs = 0;

/** Whether this process has begun an operation on any file that has not ended. */
export function hasPendingFileWork(): boolean {
  if (runningJobs > 0) return true;
  return (
    isNode && getActiveResourcesInfo().some((name) => /^(FSReq|FileHandle|CloseReq)/.test(name))
  );
}

function hookJobs(): Undo {
  const countUntilDone: Interceptor = (_, run, job: object) => {
    const refusal = run();
    if (refusal !== undefined) return refusal;
    runningJobs++;
    intercept(job, 'ondone', (_, done) => {
      runningJobs--;
      return done();
    });
    return undefined;
  };
  const names = ['ReadFileJob', 'WriteFileJob'] as const;
  return undoAll(names.map((name) => intercept(jobPrototype(name), 'run', countUntilDone)));
}

/** Lets `hasPendingFileWork` see the jobs that begin from now on. */
export const countFileJobs = (): Undo => listen(hookJobs, hookJobs, () => false);
