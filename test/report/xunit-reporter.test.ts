import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { JSDOM } from 'jsdom';
import { expect } from '../support/checks';
import { newProject, run } from '../support/project';

it("every printed text is well-formed in Mocha's xunit report", async () => {
  const project = newProject();
  const spec = String.raw`
    const { expectLogs, expectNoLogs, spyLogger } = require('expect-logs');
    const TEXTS = ['x'.repeat(199) + '😀😀', 'a\uffff\ufffe', 'half \ud83d', '\0\x1b]]>', 'x'.repeat(159) + '😀' + 'y'.repeat(39)];
    TEXTS.forEach((text, index) => {
      const log = () => spyLogger().child({ name: text }).warn(text, { [text]: text }, new Error(text));
      it('forbids ' + index, () => void [log(), expectNoLogs()]);
      it('compares ' + index, () => void [log(), expectLogs().with(text + '!')]);
      it('lists ' + index, () => { log(); throw new Error('other'); });
    });`;
  writeFileSync(join(project, 'xunit.cjs'), spec);
  const { stdout } = await run(project, [
    'mocha',
    '-r',
    'expect-logs/mocha',
    '-R',
    'xunit',
    'xunit.cjs',
  ]);
  const { document } = new JSDOM(stdout, { contentType: 'text/xml' }).window;
  expect(document.querySelectorAll('failure')).to.have.length(15);
  expect(stdout).not.to.include('\ufffd');
});
