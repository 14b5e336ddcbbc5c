import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder } from './folders';
import { copyPackage, ROOT } from './project';

export const OTHERS = join(ROOT, 'test/others/node_modules');

/** A user's project, with the other runners above it, and our own tools above those. */
export function newOtherProject(files) {
  const top = newFolder();
  const project = join(top, 'others/project');
  mkdirSync(project, { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(top, 'node_modules'));
  symlinkSync(OTHERS, join(top, 'others/node_modules'));
  copyPackage(project, 'expect-logs');
  cpSync(join(ROOT, 'examples/browser/chromium.mjs'), join(project, 'chromium.mjs'));
  for (const [name, text] of Object.entries({ 'package.json': '{}', ...files }))
    writeFileSync(join(project, name), text);
  return project;
}

export const binOf = (name) => join(OTHERS, '.bin', name);

/** Each runs one test file. Deno may only read, so the library must do without the environment. */
export const RUNTIMES = {
  bun: (file) => [binOf('bun'), 'test', `./${file}`],
  deno: (file, ...flags) => [
    binOf('deno'),
    'test',
    '--no-check',
    '--no-lock',
    '--node-modules-dir=manual',
    '--allow-read',
    ...flags,
    file,
  ],
};

export const OFFLINE = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
