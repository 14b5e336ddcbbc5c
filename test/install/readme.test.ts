import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/checks';
import { newFolder } from '../support/folders';
import { ROOT, run, succeed, unindented } from '../support/project';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const readme = read('README.md');
const [, installLine] = /```sh\n(npm install .*)/.exec(readme);
const [, failure] = /```text\n([^]*?)```/.exec(readme);
const setUps = [
  ...readme.matchAll(/^With ([\w-]+), for ([^(]+)\(`(npm [^`]+)`[^]*?```json\n([^]*?)```/gm),
];
const TYPES = { CommonJS: 'commonjs', 'ES modules': 'module' };

describe("the README's set-up", () => {
  let packed;
  before(async () => {
    packed = newFolder();
    await succeed(ROOT, ['npm', 'pack', '--silent', '--pack-destination', packed]);
  });

  /** A project with the opening test and the failing one, in `test`. */
  async function newUsersProject(type, installLoader, mocharc) {
    const project = newFolder();
    const write = (name, text) => writeFileSync(join(project, name), text);
    cpSync(packed, project, { recursive: true });
    write('package.json', JSON.stringify({ type }));
    write('.mocharc.json', mocharc);
    const compilerOptions = { module: 'nodenext', types: ['node', 'mocha'] };
    write('tsconfig.json', JSON.stringify({ compilerOptions }));
    for (const line of [installLine, installLoader, 'npm install pino']) {
      await succeed(project, [...line.split(/\s+/), '--prefer-offline', '--no-audit']);
    }
    mkdirSync(join(project, 'test'));
    for (const name of ['image-converter.ts', 'steps.test.ts', 'failing.ts']) {
      const text = read(`examples/image-converter/${name}`);
      write(
        `test/${name}`,
        type === 'module' ? text.replace(/(?<=from '\.\/.*)';/, ".js';") : text,
      );
    }
    return project;
  }

  it('comes in three kinds', () => expect(setUps).to.have.length(3));

  for (const [, loader, systems, installLoader, mocharc] of setUps) {
    for (const system of systems.replace(/\s+/g, ' ').match(/CommonJS|ES modules/g)) {
      it(`works with ${loader} and ${system}, with the right lines`, async () => {
        const project = await newUsersProject(TYPES[system], installLoader, mocharc);

        const { code, output } = await run(project, ['mocha']);

        expect(output).to.match(/ 1 passing.*\n +1 failing/);
        expect(unindented(output)).to.include(
          unindented(failure).replaceAll('image-converter/', 'test/'),
        );
        expect(output).to.match(/\n +at .*test.failing\.ts:7:/);
        expect(code).to.equal(1);
      });
    }
  }
});
