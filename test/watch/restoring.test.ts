import { ChildProcess } from 'node:child_process';
import { EventEmitter } from 'node:events';
import fs from 'node:fs';
import { Duplex, PassThrough, Readable, Transform, Writable } from 'node:stream';
import bunyan from 'bunyan';
import {
  logStream,
  restoreLogger,
  spyEveryLogger,
  spyLogger,
  watchLogFile,
  watchOutput,
  watchStream,
  watchWarnings,
  withLogSandbox,
} from 'expect-logs';
import fc from 'fast-check';
import { ModuleMocker } from 'jest-mock';
import log4js from 'log4js';
import pino from 'pino';
import sinon from 'sinon';
import ThreadStream from 'thread-stream';
import winston from 'winston';
import { expect } from '../support/checks';
import { descriptorsOf, expectUntouched } from '../support/descriptors';
import { newFile } from '../support/folders';
import { sink } from '../support/loggers';
import { ROOT, run } from '../support/project';
import { check } from '../support/property';

// Reading Node's lazy globals for the first time adds more of them.
descriptorsOf(globalThis);

const STREAMS = [Writable, Readable, Duplex, Transform, EventEmitter].map((it) => it.prototype);

describe('watches', () => {
  const path = newFile();
  const loggers = {
    pino: pino(sink()),
    winston: winston.createLogger({
      transports: new winston.transports.Stream({ stream: sink() }),
    }),
    bunyan: bunyan.createLogger({ name: 'app', stream: sink() }),
    log4js: log4js.getLogger(),
  };

  const SOURCES = [
    () => watchLogFile(path),
    () => watchStream(new PassThrough()),
    () => logStream(),
    () => watchOutput(),
    () => watchWarnings(),
    () => spyEveryLogger(bunyan),
    ...Object.values(loggers).flatMap((logger) => [
      () => watchOutput(logger),
      () => spyLogger(logger),
    ]),
  ];
  const METHODS = [
    [ChildProcess.prototype, 'spawn'],
    [ThreadStream.prototype, 'write'],
    [process, 'emitWarning'],
    [process.stderr, 'write'],
    [bunyan.prototype, '_emit'],
  ];
  /** Each puts a stub on, and returns the function that takes it off. */
  const STUBS = [
    (target, key) => {
      const stub = sinon.createSandbox().stub(target, key).callThrough();
      return () => stub.restore();
    },
    (target, key) => {
      const spy = new ModuleMocker(globalThis).spyOn(target, key);
      return () => spy.mockRestore();
    },
  ];

  it('leave every global and prototype as it was, in any order and among stubs', () => {
    const targets = [
      ...[globalThis, process, process.stdout, process.stderr, console, Error, fs, fs.promises],
      ...[process.binding('fs'), process.binding('spawn_sync'), ...STREAMS],
      ...[...METHODS.map(([target]) => target), ...Object.values(loggers)],
    ];
    const step = fc.oneof(
      fc.record({ open: fc.constantFrom(...SOURCES) }),
      fc.record({ stub: fc.constantFrom(...STUBS), method: fc.constantFrom(...METHODS) }),
      fc.record({ end: fc.nat() }),
    );
    check(150, fc.array(step, { maxLength: 20 }), (steps) => {
      const before = targets.map(descriptorsOf);
      const ends = new Map();
      const end = (key) => [ends.get(key)(), ends.delete(key)];
      withLogSandbox(() => {
        for (const { open, stub, method, end: index } of steps) {
          const source = open?.();
          if (source) ends.set(source, () => restoreLogger(source));
          else if (!stub && ends.size > 0) end([...ends.keys()][index % ends.size]);
          else if (stub && !ends.has(method)) ends.set(method, stub(...method));
        }
      });
      for (const key of ends.keys()) end(key);
      targets.forEach((target, index) => expectUntouched(target, before[index], /^_events/));
    });
  });

  it("leave Node's streams, emitters and fs alone while a file or stream is watched", () => {
    const targets = [...STREAMS, fs, fs.promises];
    const before = targets.map(descriptorsOf);
    withLogSandbox(() => {
      watchLogFile(path);
      watchStream(new PassThrough().pipe(new PassThrough()));
      new PassThrough().pipe(logStream());
      targets.forEach((target, index) => expectUntouched(target, before[index]));
    });
  });

  it('pile nothing up when each ends after the next has begun', () =>
    withLogSandbox(() => {
      let last = watchLogFile(path);
      for (let count = 0; count < 4000; count++) {
        const next = count % 2 ? watchLogFile(path) : watchOutput();
        const overlapping = watchLogFile(path);
        for (const source of [last, next]) restoreLogger(source);
        last = overlapping;
      }
      fs.writeFileSync(path, 'INFO written\n');
      expect(last.messages).to.deep.equal(['written']);
    }));

  it("work under Node's permission model, or name it as the cause", async () => {
    const script = `
      const { expectLogs, watchLogFile, watchOutput, withLogSandbox } = require('expect-logs');
      withLogSandbox(() => {
        expectLogs(watchLogFile(process.argv[1])).exactly(['a']);
        require('fs').appendFileSync(process.argv[1], 'a');
      });
      watchOutput();`;
    const flag = process.allowedNodeEnvironmentFlags.has('--permission')
      ? '--permission'
      : '--experimental-permission';
    const flags = [flag, '--allow-fs-read=*', '--allow-fs-write=*'];
    const { output } = await run(ROOT, ['node', ...flags, '-e', script, newFile()]);
    expect(output).to.include(
      "LogUsageError: watchOutput() cannot see what this process writes, because Node's permission model",
    );
  });
});
