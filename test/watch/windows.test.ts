import { symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from '../support/checks';
import { newFile, newFolder } from '../support/folders';
import { ROOT, succeed } from '../support/project';

// These simulate what libuv does on Windows. The library takes the functions of `fs` when it loads.

describe('a watched file on Windows', () => {
  const outputOf = (simulation, body, path) =>
    succeed(ROOT, [
      'node',
      '-e',
      `const fs = require('node:fs');
      const path = process.argv[1];
      ${simulation}
      const logs = require('expect-logs').watchLogFile(path);
      ${body}`,
      path,
    ]);

  it('is one file, although stat and fstat name different devices', async () => {
    const simulation = `
      const { statSync } = fs;
      fs.statSync = (...args) => {
        const stats = statSync(...args);
        return stats && Object.assign(stats, { dev: stats.dev + 1 });
      };`;
    const body = `
      fs.appendFileSync(path, 'INFO new\\n');
      logs.messages;
      console.log(logs.messages.join());`;
    expect(await outputOf(simulation, body, newFile('ERROR old\n'))).to.equal('new\n');
  });

  it('has its folder watched by the full name, and not by a short one', async () => {
    const folder = dirname(newFile());
    const shortName = join(newFolder(), 'RUNNER~1');
    symlinkSync(folder, shortName, 'junction');
    const simulation = `
      const { watch } = fs;
      fs.watch = (...args) => (console.log(args[0]), watch(...args));`;
    expect(await outputOf(simulation, '', join(shortName, 'app.log'))).to.equal(`${folder}\n`);
  });
});
