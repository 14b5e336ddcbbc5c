// Runs after `tsc`. A test file is always cold, and one file loads far sooner than many, so the
// library becomes one. The entry points stay as they are, and all lead to it and its one state.
import { buildSync } from 'esbuild';
import { readdirSync, rmSync } from 'node:fs';

buildSync({
  entryPoints: ['src/library.ts'],
  outfile: 'dist/library.js',
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20.19',
  sourcemap: true,
});

for (const path of readdirSync('dist', { recursive: true })) {
  const isInBundle = /[\\/].*\.js$|^(api|errors)\.js$/.test(path);
  if (isInBundle) rmSync(`dist/${path}`);
}
