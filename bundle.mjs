// Runs after `tsc`. Jest and Vitest load the package again for each test file, so its code is split
// into parts that load on first use. esbuild puts each module in just one file, so there is one state.
import { build } from 'esbuild';
import { readdirSync, rmSync } from 'node:fs';

// Each part that needs `main` imports it, so that esbuild keeps their common code in one file.
const PARTS = {
  'runner-setup': 'src/entry/runner-setup.ts',
  main: 'src/entry/main.ts',
  wording: 'src/entry/wording.ts',
  families: 'src/entry/families.ts',
  watches: 'src/entry/watches.ts',
  page: 'src/entry/page.ts',
};
const OUTPUT = {
  outdir: 'dist/parts',
  platform: 'node',
  target: 'node20.19',
  sourcemap: true,
  // Compiling takes most of the time that a test file waits for us.
  minify: true,
  // Node prints the whole line at which an uncaught error was thrown.
  lineLimit: 120,
};

// Of what `tsc` wrote, only the types and the entry points are kept.
rmSync(OUTPUT.outdir, { recursive: true, force: true });
for (const path of readdirSync('dist', { recursive: true })) {
  if (/[\\/].*(?<!singleton|jest-scripts)\.js$|^errors\.js$/.test(path)) rmSync(`dist/${path}`);
}

// esbuild splits only ES modules, and Jest needs CommonJS, so a second pass converts the files.
await build({
  ...OUTPUT,
  entryPoints: PARTS,
  bundle: true,
  splitting: true,
  format: 'esm',
  packages: 'external',
});
await build({
  ...OUTPUT,
  entryPoints: [`${OUTPUT.outdir}/*.js`],
  allowOverwrite: true,
  format: 'cjs',
  banner: { js: `'use strict'; require = globalThis[Symbol.for('expect-logs')].shared(require);` },
});
