import type { LogContent } from '../records/record.js';
import { isPlain } from '../records/values.js';
import { LEVEL_WORDS } from './level-names.js';
import { parseJson, timeOf } from './structured.js';

const UPPER = LEVEL_WORDS.join('|').toUpperCase();
const LOWER = LEVEL_WORDS.join('|');
const EITHER = `${UPPER}|${LEVEL_WORDS.map((it) => `[${it[0]!.toUpperCase()}${it[0]}]${it.slice(1)}`).join('|')}`;
const TIME = String.raw`(?<time>(?:[\d/-]{8,10}[T ])?\d\d:\d\d:\d\d(?:[.,:]\d+)?(?:Z| ?[+-]\d\d:?\d\d| [AP]M)?)`;
/** A time and bracketed tags, either of which may be missing. */
const LEAD = String.raw`(?:${TIME}(?: [|-]|:)? +)?(?:\[[^\]]*\] *){0,3}?`;

/** Each matches what comes before the message, so a level word inside one is never taken. */
const LAYOUTS = [
  // NestJS
  String.raw`\[\w+\] \d+ +- .*? (?<level>${UPPER}) (?:\[(?<name>[^\]]*)\] )?`,
  // Rails
  String.raw`[A-Z], \[${TIME} ?#\d+\] +(?<level>[A-Z]+) -- (?<name>\S*?): ?`,
  // log4js
  String.raw`\[${TIME}\] \[(?<level>[A-Z_]+)\] (?<name>\S+) -(?: |$)`,
  // pino-pretty
  String.raw`(?:\[[^\]]*\] )?(?<level>${UPPER}) \((?:(?<name>[^)]*?)/)?\d+(?: on [^)]*)?\)(?: <[^>]*>)?: ?`,
  String.raw`(?:\[[^\]]*\] )?(?<level>${UPPER}) \((?<name>[^)]*)\): ?`,
  // Python
  String.raw`(?:${TIME}[ :])?(?<level>${UPPER}):(?<name>[\w.-]+):`,
  String.raw`${TIME} [|-] (?<name>\S+) +[|-] (?<level>${UPPER}) +[|-] ?`,
  String.raw`${TIME} (?<name>\w+\.[\w.]+ +|\w+ {2,})(?<level>${UPPER}) +`,
  // winston, and the rest
  String.raw`${LEAD}\[ *(?<level>${EITHER}) *\]:? *`,
  String.raw`${LEAD}(?<level>${UPPER}|${LOWER}): *`,
  String.raw`${LEAD} *(?<level>${UPPER})(?: +[|-](?= ))?(?:\s+|$)`,
].map((layout) => new RegExp(`^${layout}`));

/** JSON or logfmt that is broken still shows its level, and an error must not go unseen. */
const BROKEN = /^(?:\s*\{.*?"(?:level|log\.level|@l)": ?"?|(?:\w+=\S* +)*level=)(\w+)[",\s]/;

/** A plain-text line. */
export function readText(line: string): LogContent {
  const head = line.slice(0, 300);
  for (const layout of LAYOUTS) {
    const found = layout.exec(head);
    if (!found) continue;
    const { level, name, time } = found.groups!;
    const rest = line.slice(found[0].length);
    // winston puts the fields after the message.
    const start = rest.endsWith('}') ? rest.indexOf(' {"') : -1;
    const fields = start < 0 ? undefined : parseJson(rest.slice(start));
    const parts = isPlain(fields) ? { message: rest.slice(0, start), fields } : { message: rest };
    return { level, name: name?.trim(), time: timeOf(time), ...parts };
  }
  return { level: BROKEN.exec(head)?.[1], message: line };
}
