import { type Found, headOf } from './line.js';
import { errorInLines, isErrorHeader } from './stack-lines.js';

// What Node itself prints: errors, warnings, and the exception that ends a process.

const WARNING = /^\(node:\d+\) (?:\[(?<code>\w+)\] )?(?<name>[\w ]+): /;
/** Node prints an error that has no stack in brackets. */
const ERROR_START = /^(?:Uncaught |\[)?/;

/** The first lines of an uncaught exception are a place, its source, and carets under that. */
export const isPlace = (line: string): boolean => /^\S.*:\d+$/.test(headOf(line));
export const isCarets = (line: string): boolean => /^\s*\^+\s*$/.test(line);
export const isHint = (line: string): boolean => line.startsWith('(Use `node ');
export const isLastWord = (line: string): boolean => /^Node\.js v\d+\.\d+\.\d+\S*$/.test(line);

export const isPrintedError = (line: string): boolean =>
  isErrorHeader(line.replace(ERROR_START, ''));

export function readNodeOutput(line: string): Found | undefined {
  if (isPrintedError(line)) {
    const header = line.startsWith('[') ? line.slice(1).replace(/\]( \{.*)?$/, '') : line;
    return { level: 'error', message: line, error: errorInLines([header]) };
  }
  const warning = WARNING.exec(headOf(line));
  if (!warning) return undefined;
  const { code, name } = warning.groups ?? {};
  const message = line.slice(warning[0].length);
  return { level: 'warn', name, message, fields: code ? { code } : {}, matchesWholeLine: true };
}
