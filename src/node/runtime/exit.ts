import { realProcess } from '../../host/node-process.js';

const ours = new WeakSet<object>();
let isExitCodeGuarded = false;

/**
 * Runs `listener` at exit, after every other exit listener. Mocha adds one when its run ends, which
 * would overwrite our exit code. The result removes the listener.
 */
export function onExit(listener: () => void): () => void {
  const moveToEnd = (): void => {
    if (realProcess.listeners('exit').includes(listener)) {
      realProcess.off('newListener', follow).off('exit', listener);
      realProcess.on('exit', listener).on('newListener', follow);
    }
  };
  const follow = (event: string | symbol, added: object): void => {
    if (event === 'exit' && !ours.has(added)) void Promise.resolve().then(moveToEnd);
  };
  ours.add(listener);
  realProcess.on('exit', listener).on('newListener', follow);
  return () => void realProcess.off('exit', listener).off('newListener', follow);
}

export function setFailingExitCode(): void {
  const set = (): void => void (realProcess.exitCode ||= 1);
  set();
  if (!isExitCodeGuarded) onExit(set);
  isExitCodeGuarded = true;
}
