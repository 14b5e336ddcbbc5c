// Runs after `tsc`. A test file is always cold, and one file loads far sooner than many. So the
// code behind the entry points becomes two: `core.js`, which is `src/entry/runner-setup.ts` with all that it
// imports, and `library.js`, which is the rest. Each module is in just one, so there is one state.
import { build } from 'esbuild';
import { readdirSync, rmSync } from 'node:fs';
import { relative } from 'node:path';

const BUNDLE = {
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20.19',
  sourcemap: true,
};
const DRY_RUN = { write: false, metafile: true, logLevel: 'error', outdir: 'dist' };

/** The names that each module of the core exports, by its path. */
async function listCore() {
  const core = await build({ ...BUNDLE, ...DRY_RUN, entryPoints: ['src/entry/runner-setup.ts'] });
  const entryPoints = Object.keys(core.metafile.inputs);
  const each = await build({ ...DRY_RUN, entryPoints, format: 'esm' });
  return new Map(Object.values(each.metafile.outputs).map((it) => [it.entryPoint, it.exports]));
}

const coreModules = await listCore();

/** The core's entry point, which also hands out what its modules export. */
function coreSource() {
  const imports = [];
  const entries = [];
  for (const [path, names] of coreModules) {
    const alias = `module${imports.length}`;
    imports.push(`import * as ${alias} from './${path}';`);
    entries.push(`'${path}': { ${names.map((name) => `${name}: ${alias}.${name}`)} }`);
  }
  return `${imports.join('\n')}
    export * from './src/entry/runner-setup.ts';
    export const modules = { ${entries} };`;
}

/** Replaces a module of the core with one that takes its exports from the loaded core. */
const takeFromCore = {
  name: 'take-from-core',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, (file) => {
      const path = relative('.', file.path).replaceAll('\\', '/');
      if (!coreModules.has(path)) return undefined;
      return { contents: `export const { ${coreModules.get(path)} } = CORE_MODULES['${path}'];` };
    });
  },
};

await build({
  ...BUNDLE,
  stdin: { contents: coreSource(), resolveDir: '.' },
  outfile: 'dist/core.js',
  banner: { js: `'use strict';` },
});
await build({
  ...BUNDLE,
  entryPoints: ['src/entry/main.ts'],
  outfile: 'dist/library.js',
  plugins: [takeFromCore],
  banner: { js: `'use strict';\nconst CORE_MODULES = require('./shared.js').core.modules;` },
});

for (const path of readdirSync('dist', { recursive: true })) {
  const isInBundle = /[\\/].*\.js$|^(api|errors)\.js$/.test(path);
  if (isInBundle) rmSync(`dist/${path}`);
}
