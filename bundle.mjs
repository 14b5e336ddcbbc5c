// Runs after `tsc`. It makes one bundle of the library, and completes the two index files.
import { build } from 'esbuild';
import {
  appendFileSync,
  chmodSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';

const BUNDLE = 'dist/entry/library.js';

/** Of the code that `tsc` wrote, only the entry points and these are kept. */
const LOADERS = ['entry/singleton.js', 'entry/jest-scripts.js'];

function removeBundledFiles() {
  for (const name of readdirSync('dist', { recursive: true })) {
    const path = name.replaceAll('\\', '/');
    if (/\/.*\.js$/.test(path) && !LOADERS.includes(path)) rmSync(`dist/${path}`);
  }
}

/** The licence of each package that the bundle has code of, as comments. */
function licencesIn({ inputs }) {
  const folders = Object.keys(inputs).map((it) => /^.*node_modules\/[^/]+/.exec(it)?.[0]);
  return [...new Set(folders.filter(Boolean))].map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const text = readFileSync(`${folder}/${licence}`, 'utf8').trim();
    return `\n/*! ${folder.split('/').at(-1)}\n\n${text}\n*/\n`;
  });
}

/** An ES module must name its exports, and the types of both index files are those of the one list. */
function completeIndexFiles() {
  const { createApi } = createRequire(import.meta.url)(`./${BUNDLE}`);
  const names = Object.keys(createApi({ findLoaded() {} })).sort();
  const code = readFileSync('dist/index.mjs', 'utf8').replace(/^export const \{[^]*/m, '');
  writeFileSync(
    'dist/index.mjs',
    `${code}export const {\n    ${names.join(',\n    ')},\n} = api;\n`,
  );
  for (const types of ['index.d.ts', 'index.d.mts'])
    writeFileSync(`dist/${types}`, "export * from './entry/exports.js';\n");
}

removeBundledFiles();
const { metafile } = await build({
  entryPoints: ['src/entry/library.ts'],
  outfile: BUNDLE,
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20.19',
  charset: 'utf8',
  metafile: true,
});
appendFileSync(BUNDLE, licencesIn(metafile).join(''));
completeIndexFiles();
chmodSync('dist/command.js', 0o755);
