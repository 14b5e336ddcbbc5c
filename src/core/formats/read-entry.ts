import type { Draft } from '../records/record.js';
import { type Group, Grouper } from './groups.js';
import { contentOf } from './line.js';
import { readGroup } from './read-group.js';
import { type LineParser, readLines } from './read-line.js';
import { cleaned } from './splitter.js';

/** Reads text that is all there, and that nothing else will join. */
function readEntries(written: string, parse: LineParser | undefined): Draft[] {
  const groups = new Set<Group>();
  const grouper = new Grouper({
    changed: (group) => groups.add(group),
    dropped: (group) => groups.delete(group),
  });
  for (const line of cleaned(written).split(/\r?\n/))
    for (const it of readLines(line, parse, false)) grouper.add(it);
  return [...groups].flatMap(readGroup);
}

/** Reads text that is known to be one entry, however many lines it has. */
export function readWholeEntry(written: string, parse: LineParser | undefined): Draft {
  const text = cleaned(written).replace(/\r?\n$/, '');
  const [first = contentOf(text, {}, 'plain'), ...more] = readEntries(text, parse);
  if (more.length === 0) return { ...first, args: [text] };
  return {
    ...contentOf(text, {}, 'plain'),
    name: first.name,
    message: [first.message, ...more.map((it) => it.args[0])].join('\n'),
    fields: first.fields,
    error: [first, ...more].find((it) => it.error)?.error,
    matchesWholeLine: true,
  };
}
