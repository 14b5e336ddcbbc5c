import type { Fields } from '../util/values.js';
import { parseJson } from './json.js';
import { isLevelOrMessageKey } from './structured.js';

const PAIR = /\s*([\w.@/-]+)(?:=("[^"\\]*(?:\\.[^"\\]*)*"|[^\s"]*))(?:\s+|$)/y;

/** The pairs of a line that has nothing else, and a level or a message among them. */
export function parseLogfmt(line: string): Fields | undefined {
  const pairs: [string, unknown][] = [];
  for (PAIR.lastIndex = 0; PAIR.lastIndex < line.length;) {
    const [, key, value = ''] = PAIR.exec(line) ?? [];
    if (!key) return undefined;
    pairs.push([key, value[0] === '"' ? (parseJson(value) ?? value.slice(1, -1)) : value]);
  }
  const isLog = pairs.some(([key]) => isLevelOrMessageKey(key));
  return isLog ? Object.fromEntries(pairs) : undefined;
}
