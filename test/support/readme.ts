import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from './checks';
import { ROOT, run, unindented } from './project';

const readme = readFileSync(join(ROOT, 'README.md'), 'utf8');
const firstBlock = (language) => readme.split(`\`\`\`${language}\n`)[1].split('```')[0];
const TYPES = { CommonJS: 'commonjs', 'ES modules': 'module' };

export const [INSTALL_LINE, RUN_LINE] = firstBlock('sh').split('\n');

export const PLAIN = {
  name: 'plain JavaScript',
  file: 'convert.mjs',
  args: RUN_LINE.split(' ').slice(2),
};

export const TYPE_STRIPPING = {
  type: 'module',
  mocharc: /strips the types[^]*?```json\n([^]*?)```/.exec(readme)[1],
};

export const LOADERS = [
  ...readme.matchAll(/^With ([\w-]+), for ([^(]+)\(`(npm [^`]+)`[^]*?```json\n([^]*?)```/gm),
].flatMap(([, loader, systems, install, mocharc]) =>
  systems
    .match(/CommonJS|ES modules/g)
    .map((system) => ({ name: `${loader} and ${system}`, type: TYPES[system], install, mocharc })),
);

/** The README's first sample passes as pasted, and fails as shown once it is changed as told. */
export async function expectFirstSampleToWork(project, setUp) {
  const { type, mocharc = '{}', file = 'convert.ts', args = [] } = setUp;
  const write = (name, text) => writeFileSync(join(project, name), text);
  const compilerOptions = { module: 'nodenext', types: ['node', 'mocha'] };
  const manifest = JSON.parse(readFileSync(join(project, 'package.json'), 'utf8'));
  write('package.json', JSON.stringify({ ...manifest, type }));
  write('tsconfig.json', JSON.stringify({ compilerOptions }));
  write('.mocharc.json', mocharc);
  rmSync(join(project, 'test'), { recursive: true, force: true });
  mkdirSync(join(project, 'test'));

  write(`test/${file}`, firstBlock('js'));
  const passed = await run(project, ['mocha', ...args]);
  expect(passed.output).to.include(' 1 passing');
  expect(passed.code).to.equal(0);

  write(`test/${file}`, firstBlock('js').replace("info('Finished')", "debug('Finished')"));
  const failed = await run(project, ['mocha', ...args]);
  const shown = firstBlock('text').replaceAll('convert.mjs', file);
  expect(unindented(failed.output)).to.include(unindented(shown));
  expect(failed.output).to.match(/\n +at .*test.convert\.\w+:11:/);
  expect(failed.code).to.equal(1);
}
