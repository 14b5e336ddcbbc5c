import type { Readable } from 'node:stream';
import { listen, type Listener } from '../../core/util/listen.js';
import type { Undo } from '../../core/util/patch.js';
import { traceAbove } from '../../core/util/stack.js';
import { isBuiltinLoaded } from '../../host/node-process.js';
import { type Write, WriteHooks } from './write-hooks.js';

// A reporter writes to the same streams as the code under test. Only the stack tells the two apart.

const DEPTH = 40;
const RUNNER_FRAME = /\/node_modules\/(?:mocha|@jest\/(?:reporters|core))\//;
/** Mocha calls a test or a hook from here. */
const TEST_FRAME = /\/node_modules\/mocha\/lib\/runnable\.c?js/;

function framesHere(): string[] {
  return String(traceAbove(framesHere, DEPTH).stack).replaceAll('\\', '/').split('\n').slice(1);
}

function install(emit: Listener<Write>): Undo {
  let pipedByProgram: unknown;
  const notePiped = (chunk: unknown): void => void (pipedByProgram = chunk);
  const sources: Readable[] = [];
  const onPipe = (source: Readable): void => {
    if (!framesHere().some((frame) => frame.includes('node:internal/test_runner/utils')))
      sources.push(source.prependListener('data', notePiped));
  };

  function isProgramWrite({ chunk, isBelowWrite }: Write): boolean {
    const frames = framesHere();
    // What a stream had to queue was seen when it was written.
    if (isBelowWrite && frames.some((frame) => frame.includes('at clearBuffer (node:')))
      return false;
    // node:test pipes its report from a composed stream, which is a plain Duplex.
    const isComposed = frames.find((it) => it.includes('.ondata (node:'))?.includes('at Duplex.');
    if (isComposed && chunk !== pipedByProgram && isBuiltinLoaded('internal/test_runner/harness'))
      return false;
    const runner = frames.find((frame) => RUNNER_FRAME.test(frame));
    return runner === undefined || TEST_FRAME.test(runner);
  }

  const streams = [process.stdout, process.stderr];
  for (const stream of streams) stream.on('pipe', onPipe);
  const hooks = new WriteHooks((write) => isProgramWrite(write) && emit(write));
  hooks.onFiles((fd) => fd === 1 || fd === 2).onStandardStreams();
  return () => {
    hooks.remove();
    for (const stream of streams) stream.off('pipe', onPipe);
    for (const source of sources) source.off('data', notePiped);
  };
}

/** Tells the listener of what the program writes to stdout and stderr. */
export const listenToStandardOutput = (listener: Listener<Write>): Undo =>
  listen(process, install, listener);
