import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import webpack from 'webpack';
import { expect } from '../support/checks';
import { newProject, run } from '../support/project';

const HEADERS = {
  import: `import assert from 'node:assert';
    import * as logs from 'expect-logs';
    import sinon from 'sinon'`,
  require: `const assert = process.getBuiltinModule('node:assert');
    const logs = require('expect-logs');
    const sinon = require('sinon')`,
};

/** Sinon's CommonJS build needs a `require` in an ES module. The library itself needs none. */
const REQUIRE = `const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);`;

const withEsbuild = (options) => (entry, outfile, syntax) => {
  const banner = { js: options.format === 'esm' && syntax === 'require' ? REQUIRE : '' };
  return build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: 'node',
    banner,
    ...options,
  });
};

async function withWebpack(entry, outfile) {
  const output = { path: join(outfile, '..'), filename: 'bundled.cjs' };
  const stats = await promisify(webpack)({ entry, output, target: 'node', mode: 'none' });
  const { errors, warnings } = stats.toJson();
  const ofOurs = warnings.filter(({ moduleName }) => /expect-logs.dist/.test(moduleName));
  expect([...errors, ...ofOurs].map(({ message }) => message)).to.deep.equal([]);
}

const BUNDLERS = [
  ['esbuild as CommonJS', withEsbuild({ format: 'cjs' }), 'cjs'],
  ['esbuild as an ES module', withEsbuild({ format: 'esm' }), 'mjs'],
  ['esbuild with a source map', withEsbuild({ sourcemap: 'inline' }), 'cjs'],
  ['webpack', withWebpack, 'cjs'],
];

describe('a test that is bundled with the library', () => {
  for (const [name, bundle, extension] of BUNDLERS) {
    for (const [syntax, header] of Object.entries(HEADERS)) {
      it(`runs, by ${name}, with ${syntax}`, async () => {
        const project = newProject();
        const spec = readFileSync(join(project, 'bundled-spec.js'), 'utf8');
        const [entry, outfile] = ['spec.js', `bundled.${extension}`].map((it) => join(project, it));
        writeFileSync(entry, spec.replace('HEADER;', `${header};`));
        await bundle(entry, outfile, syntax);
        const { code, output } = await run(project, ['mocha', '--enable-source-maps', outfile]);
        expect(code, output).to.equal(0);
        expect(output).to.include('4 passing');
      });
    }
  }
});
