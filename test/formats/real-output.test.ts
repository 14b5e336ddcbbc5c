import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/checks';
import { newFolder } from '../support/folders';
import { recordsOf } from '../support/lines';
import { ROOT, run } from '../support/project';

it('each built-in format of each real logger is read', async () => {
  const { stdout, code } = await run(ROOT, ['node', 'test/fixtures/write-formats.cjs']);
  const sections = stdout
    .split('\n-- ')
    .slice(1)
    .map((it) => it.split(/\n([^]*)/));
  const misread = sections.flatMap(([name, output]) => {
    const read = recordsOf(output).map(({ level, message }) => `${level} ${message}`);
    return read.join() === 'warn disk full' ? [] : [{ name, read }];
  });
  expect([misread, code, sections.length]).to.deep.equal([[], 0, 34]);
});

describe("Node's own output", () => {
  const recordsFrom = async (script) => {
    const path = join(newFolder(), 'app.cjs');
    writeFileSync(path, script);
    return recordsOf(`info: up\n${(await run(ROOT, ['node', path])).stderr}`).slice(1);
  };

  for (const [script, level, name, message] of [
    ["console.error(new TypeError('disk full'))", 'error', 'TypeError', 'disk full'],
    ["console.error('failed:', new RangeError('disk full'))", 'error', 'RangeError', 'disk full'],
    ["console.error(new Error('a', { cause: new TypeError('b') }))", 'error', 'Error', 'a'],
    ["console.error(new Error('two\\nlines'))", 'error', 'Error', 'two'],
    ["console.error(new AggregateError([new Error('b')], 'a'))", 'error', 'AggregateError', 'a'],
    [
      "require('fs').readFile('/none', (error) => console.error(error))",
      'error',
      'Error',
      /^ENOENT/,
    ],
    ["throw new TypeError('disk full')", 'fatal', 'TypeError', 'disk full'],
    ["Promise.reject(new RangeError('disk full'))", 'fatal', 'RangeError', 'disk full'],
    ["Promise.reject('why')", 'fatal', 'Error', /why/],
    ["throw 'disk full'", 'fatal', 'Error', 'disk full'],
    ["require('assert').strictEqual(1, 2)", 'fatal', 'AssertionError', /^Expected values/],
    ["require('./none')", 'fatal', 'Error', /^Cannot find module/],
    ["new (require('events'))().emit('error', new TypeError('a'))", 'fatal', 'TypeError', 'a'],
    ['{ level: ]', 'fatal', 'SyntaxError', /^Unexpected/],
  ]) {
    it(`${script} is one ${level} record`, async () => {
      const records = await recordsFrom(script);
      expect(records.map((it) => [it.level, it.error?.name])).to.deep.equal([[level, name]]);
      expect(records[0].error.message).to.match(
        typeof message === 'string' ? new RegExp(`^${message}$`) : message,
      );
    });
  }

  it('a warning is one warn record', async () => {
    const records = await recordsFrom("process.emitWarning('old', 'DeprecationWarning', 'SHOP1')");
    expect(records.map(({ level, name, fields }) => [level, name, fields])).to.deep.equal([
      ['warn', 'DeprecationWarning', { code: 'SHOP1' }],
    ]);
  });

  it('two printed errors are two records', async () => {
    const records = await recordsFrom(
      "console.error(new Error('a')); console.error(new Error('b')); throw new Error('c')",
    );
    expect(records.map(({ level, message }) => `${level} ${message}`)).to.deep.equal([
      'error Error: a',
      'error Error: b',
      'fatal Error: c',
    ]);
  });
});
