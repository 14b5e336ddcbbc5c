import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/checks';
import { newFolder } from '../support/folders';
import { newProject, run } from '../support/project';
import { FOUR_RUNNERS, runScenario } from '../support/scenarios';

const noticesIn = (text) => text.match(/^expect-logs: .*/gm) ?? [];

describe('a wait that outlasts its first second', () => {
  async function noticesOf(runner, scenario, passing = 1) {
    const options = { counts: [passing, 0], variables: { FOLDER: newFolder() } };
    return noticesIn((await runScenario(runner, `long-waits:${scenario}`, options)).stderr);
  }

  for (const runner of FOUR_RUNNERS) {
    it(`ends with a notice and no time-out, on a file that grows for ever, under ${runner}`, async () => {
      const notices = await noticesOf(runner, 'growing');
      expect(notices).to.have.length(1);
      expect(notices[0]).to.include('this process was still adding to the watched file');
    });
  }

  it('takes no other file work for evidence', async () => {
    expect(await noticesOf('Mocha', 'unrelated')).to.deep.equal([]);
  });

  it('names a fake clock that holds a writer up, once, and not in a spied console', async () => {
    const notices = await noticesOf('Mocha', 'fakeClock', 2);
    expect(notices).to.have.length(1);
    expect(notices[0]).to.include('a fake clock may have held up a log writer');
  });
});

describe('a notice that several test files have cause for', () => {
  const spec = (header) => `${header}
    import { Transform } from 'node:stream';
    import { expectNoLogs, watchStream } from 'expect-logs';
    it('passes', () => {
      const stuck = new Transform({ transform() {} });
      expectNoLogs(watchStream(stuck));
      stuck.write('held');
    });`;
  const asCommonJs = (text) => text.replace(/import (.*) from (.*);/g, 'const $1 = require($2);');
  const RUNS = {
    Mocha: ['', 'mocha -p -j 2 -r expect-logs/mocha a.spec.mjs b.spec.mjs'],
    'node:test': [
      "import 'expect-logs/node-test'; import { it } from 'node:test';",
      'node --test a.spec.mjs b.spec.mjs',
    ],
    Vitest: [
      "import 'expect-logs/vitest'; import { it } from 'vitest';",
      'vitest run --config=plain.mjs .spec.mjs',
    ],
    Jest: ["require('expect-logs/jest');", 'jest --config={} -w 2 .spec.js'],
  };

  for (const [runner, [header, command]] of Object.entries(RUNS)) {
    it(`is printed once under ${runner}`, async () => {
      const project = newProject();
      writeFileSync(join(project, 'plain.mjs'), 'export default {};');
      for (const name of ['a', 'b']) {
        if (runner === 'Jest')
          writeFileSync(join(project, `${name}.spec.js`), asCommonJs(spec(header)));
        else writeFileSync(join(project, `${name}.spec.mjs`), spec(header));
      }
      const { code, output } = await run(project, command.split(' '));
      expect(code, output).to.equal(0);
      expect(output.match(/expect-logs: .* a stream still held text/g), output).to.have.length(1);
    });
  }
});
