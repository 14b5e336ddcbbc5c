import { expect } from '../support/checks';
import { ROOT, run } from '../support/project';

// The specs are compiled to CommonJS, where an import by name is read anew for each call.
async function runModule(body) {
  const script = `
    import { expectLogs, expectNoLogs, watchWarnings, withLogSandbox } from 'expect-logs';
    import { emitWarning } from 'node:process';
    import sinon from 'sinon';
    const report = (body) => {
      try {
        withLogSandbox(body);
        console.log('passed');
      } catch (error) {
        console.log(error.name);
      }
    };
    ${body}`;
  const { stdout, stderr } = await run(ROOT, ['node', '--input-type=module', '-e', script]);
  return { said: stdout.trim().split('\n'), printed: stderr.match(/(?<=Warning: )\w+/g) ?? [] };
}

describe('an emitWarning that was imported by name', () => {
  for (const [when, setUp] of [
    ['', ''],
    [', under fake timers', 'sinon.useFakeTimers();'],
  ]) {
    it(`is seen in a synchronous during${when}`, async () => {
      const { said, printed } = await runModule(`${setUp}
        const emit = () => emitWarning('old', 'DeprecationWarning', 'SHOP1');
        report(() => expectLogs(watchWarnings()).withFields({ code: 'SHOP1' }).once().during(emit));
        report(() => expectNoLogs(watchWarnings()).during(emit));
        report(() => expectNoLogs(watchWarnings()).during(() => process.nextTick(() => {}, new Error())));`);
      expect(said).to.eql(['passed', 'LogAssertionError', 'passed']);
      expect(printed).to.eql([]);
    });
  }

  it('is not seen if it waited in a fake clock before the watch', async () => {
    const { said } = await runModule(`
      sinon.useFakeTimers();
      emitWarning('earlier');
      report(() => void expectNoLogs(watchWarnings()));`);
    expect(said).to.eql(['passed']);
  });

  for (const passthrough of [false, true]) {
    it(`is recorded and heard once for each call, with passthrough ${passthrough}`, async () => {
      const { said, printed } = await runModule(`
        const heard = [];
        process.on('warning', ({ message }) => heard.push(message));
        await withLogSandbox(async () => {
          const warnings = watchWarnings({ passthrough: ${passthrough} });
          const same = Object.assign(new Error('same'), { name: 'Warning' });
          emitWarning('named');
          process.emitWarning('direct');
          emitWarning(same);
          emitWarning(same);
          await new Promise(setImmediate);
          console.log(warnings.messages.join());
          console.log(heard.join());
        });
        emitWarning('afterwards');`);
      const all = ['named', 'direct', 'same', 'same'];
      expect(said).to.eql([all.join(), all.join()]);
      expect(printed).to.eql([...(passthrough ? all : []), 'afterwards']);
    });
  }
});
