import { expect } from '../support/checks';
import { ROOT, run, succeed } from '../support/project';

describe('the examples', () => {
  let result, parts;
  before(async function () {
    this.timeout(280_000);
    result = await run(ROOT, ['node', 'examples/run.mjs']);
    parts = Object.fromEntries(result.output.split('\n=== ').map((it) => [it.split('\n')[0], it]));
  });

  it('run as a whole', () => expect(result.code, result.output).to.equal(0));

  it('have the right types, which their runs do not check', () =>
    succeed(ROOT, ['node', require.resolve('typescript/bin/tsc'), '--noEmit', '-p', 'examples']));

  for (const [title, counts] of Object.entries({
    Mocha: / 13 passing/,
    'Strict mode': / 2 passing/,
    'A baseline': / 3 passing/,
    'node:test': /pass 1\n.*fail 0/,
    Vitest: /Tests +5 passed \(5\)/,
    'The console, with old and new tests': /Tests +3 passed \| 1 expected fail/,
    Jest: /Tests: +1 passed, 1 total/,
    'A failure, on purpose': / 0 passing.*\n +1 failing/,
  })) {
    it(`${title} has its counts`, () => expect(parts[title]).to.match(counts));
  }

  it('print no raw log line', () => expect(result.output).not.to.include('"level":'));

  it('the strict run is quiet', () => expect(parts['Strict mode']).not.to.include('deprecated'));
});
