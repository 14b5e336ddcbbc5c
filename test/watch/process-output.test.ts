import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { devNull } from 'node:os';
import { promisify } from 'node:util';
import { expectLogs, expectNoLogs, watchOutput, watchStream, withLogSandbox } from 'expect-logs';
import pino from 'pino';
import { expect, fails, passes, refuses, wait } from '../support/checks';
import { descriptorsOf, expectUntouched } from '../support/descriptors';
import { ROOT } from '../support/project';

describe('watchOutput()', () => {
  const quiet = (options = {}) => watchOutput(undefined, { passthrough: false, ...options });

  /** Runs a body in a process of its own, which ends by printing `output.messages` to stderr. */
  async function inProcess(body) {
    const script = `const fs = require('fs'); const logs = require('expect-logs');
      logs.withLogSandbox(async () => {
        const output = logs.watchOutput(undefined, { only: 'stdout' });
        ${body};
        console.error(JSON.stringify(output.messages));
      })`;
    const options = { cwd: ROOT, maxBuffer: 1e8 };
    const args = ['--pending-deprecation', '-e', script];
    const { stdout, stderr } = await promisify(execFile)(process.execPath, args, options);
    return { stdout, messages: JSON.parse(stderr) };
  }

  it('reads levels and fields as from any stream', () =>
    fails('#1', () => {
      expectNoLogs(quiet(), 'warn', { fields: { id: 7 } });
      console.log('{"level":"error","msg":"lost","id":7}');
    }));

  it('keeps the unfinished lines of the two streams apart', () =>
    passes(() => {
      const output = quiet();
      process.stdout.write('working');
      process.stderr.write('slow\n');
      process.stdout.write('Li4uIGRvbmUK', 'base64');
      expectLogs(output).exactly([/^slow$/, /^working... done$/]);
    }));

  it('calls back a writer that it holds back', () =>
    passes(async () => {
      const output = quiet();
      await new Promise((resolve) => process.stdout.write('a\n', resolve));
      expectLogs(output).once();
    }));

  for (const stdio of ['inherit', ['ignore', 1, 'ignore'], ['ignore', 'ignore', process.stderr]]) {
    it(`refuses a negative check while a child shares the output, by ${typeof stdio}`, async () => {
      const args = [process.execPath, ['-e', ''], { stdio }];
      for (const run of [() => spawnSync(...args), () => once(spawn(...args), 'exit')]) {
        await refuses('use watchStream()', async () => {
          expectNoLogs(quiet());
          await run();
        });
      }
    });
  }

  it('refuses failOn too while a child shares the output, but not a view', () => {
    const sharing = () => {
      const output = quiet();
      spawnSync(process.execPath, ['-e', ''], { stdio: 'inherit' });
      expect(output.messages).to.deep.equal([]);
    };
    refuses('failOn cannot see every line. A child process', sharing, { failOn: 'error' });
  });

  it('takes no notice of a child with pipes of its own, or on the other stream', () =>
    passes(() => {
      expectNoLogs(quiet({ only: 'stdout' }));
      spawnSync(process.execPath, ['-e', 'console.log(1)']);
      spawnSync(process.execPath, ['-e', ''], { stdio: ['ignore', 'pipe', 'inherit'] });
    }));

  it('refuses a negative check once a pino transport has written from its thread', async () => {
    const transport = pino.transport({ target: 'pino/file', options: { destination: devNull } });
    passes(() => void expectNoLogs(quiet()));
    refuses('Use watchOutput(logger)', () => {
      expectNoLogs(quiet());
      pino(transport).error('lost');
    });
    transport.end();
  });

  it('passes everything through by default, and records it once', async () => {
    const { stdout, messages } = await inProcess(`
      console.log('a'); process.stdout.cork(); console.log('b'); process.stdout.uncork();
      fs.writevSync(1, [Buffer.from('c'), Buffer.from('\\n')]);
      fs.writeSync(1, Buffer.from('-d\\n-'), 1, 2);
      await new Promise((resolve) => fs.createWriteStream('', { fd: 1 }).write('e\\n', resolve))`);
    expect([stdout, messages]).to.deep.equal(['a\nb\nc\nd\ne\n', ['a', 'b', 'c', 'd', 'e']]);
  });

  for (const sync of [true, false]) {
    it(`records a line once though a full pipe makes pino try again (sync: ${sync})`, async () => {
      const { stdout, messages } = await inProcess(`
        const pino = require('pino'); const destination = pino.destination({ sync: ${sync} });
        for (const digit of '123') pino(destination).info(digit.repeat(300_000));
        await logs.expectLogs(output).atLeast(3).eventually({ timeout: 20_000 })`);
      const written = stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).msg);
      expect(written).to.have.length(3);
      expect(messages).to.deep.equal(written);
    });
  }

  it('gives each concurrent sandbox its own output', () =>
    Promise.all(
      ['a', 'b'].map((text) =>
        withLogSandbox(async () => {
          expectLogs(quiet()).exactly([text]);
          await wait();
          console.log(text);
          await wait();
        }),
      ),
    ));

  it('leaves no trace, in whichever order two watches end', () => {
    const targets = [process.stdout, process.stderr, console];
    const before = targets.map(descriptorsOf);
    passes(() => {
      const [first, second] = [quiet(), quiet()];
      first[Symbol.dispose]();
      console.log('a');
      expect([first.messages, second.messages]).to.deep.equal([[], ['a']]);
    });
    targets.forEach((target, index) => expectUntouched(target, before[index], /^_events/));
    expect(process.stdout.listenerCount('pipe')).to.equal(0);
  });

  for (const [wanted, misuse] of [
    ['Use watchOutput()', () => watchStream(process.stdout)],
    ['Use watchOutput()', () => watchStream(process.stderr)],
    ['call watchOutput()', () => watchOutput(console)],
    ['watchOutput(undefined, options)', () => watchOutput({ only: 'stdout' })],
    ["only must be 'stdout' or 'stderr'", () => quiet({ only: 'stdin' })],
  ]) {
    it(`refuses ${misuse}`, () => refuses(wanted, misuse));
  }
});
