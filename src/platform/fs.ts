import * as fs from 'node:fs';

// Taken at load, before a test can stub the file system or mock its module.
export const {
  appendFileSync,
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  rmSync,
  statSync,
  watch,
  writeFileSync,
} = fs;
