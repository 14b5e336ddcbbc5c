import { endOfString } from '../util/brackets.js';
import type { Fields } from '../util/values.js';
import { parseJson } from './json.js';
import { isLevelOrMessageKey } from './structured.js';

const PAIR = /\s*([\w.@/-]+)=([^\s"]*)/y;

/** The pairs of a line that has nothing else, and a level or a message among them. */
export function parseLogfmt(line: string): Fields | undefined {
  const pairs: [string, unknown][] = [];
  for (let at = 0, end = line.trimEnd().length; at < end;) {
    PAIR.lastIndex = at;
    const [, key, bare] = PAIR.exec(line) ?? [];
    if (!key) return undefined;
    const start = PAIR.lastIndex;
    at = !bare && line[start] === '"' ? endOfString(line, start) : start;
    if (at > end || /\S/.test(line.charAt(at))) return undefined;
    const quoted = line.slice(start, at);
    pairs.push([key, quoted ? (parseJson(quoted) ?? quoted.slice(1, -1)) : bare]);
  }
  const isLog = pairs.some(([key]) => isLevelOrMessageKey(key));
  return isLog ? Object.fromEntries(pairs) : undefined;
}
