import { NO_LEVEL } from '../records/levels.js';
import { show } from '../records/print.js';
import type { Draft, LogContent, LogRecord } from '../records/record.js';
import type { Entry } from '../records/store.js';
import { type Fields, isObject, isPlain, isThenable } from '../records/values.js';
import { readText } from './layouts.js';
import { writtenLevel } from './level-names.js';
import { errorInLines, hasFrames } from './stack-lines.js';
import { parseJson, parseLogfmt, readEntry } from './structured.js';

/** Reads a line of a format that is not built in. Undefined leaves it to those that are. */
export type LineParser = (line: string) => Partial<LogContent> | undefined | null;

export type Line = Draft & Pick<Entry, 'form'>;

function lineOf(line: string, content: Partial<LogContent>, form?: Entry['form']): Line {
  const { name, message = line, fields, error, time } = content;
  const level = writtenLevel(content.level) ?? NO_LEVEL;
  return { level, name, message, fields, error, time, args: [line], form };
}

function parsed(line: string, parse: LineParser): Line | undefined {
  let content: ReturnType<LineParser>;
  try {
    content = parse(line);
  } catch (cause) {
    throw new Error(`the line ${show(line)}, on which parse threw ${show(cause)}.`, { cause });
  }
  if (content === undefined || content === null) return undefined;
  const isText = (value: unknown): boolean => value === undefined || typeof value === 'string';
  if (!isObject(content) || isThenable(content) || ![content.message, content.name].every(isText)) {
    throw new Error(
      `the line ${show(line)}, for which parse returned ${show(content)}. ` +
        'Return { level, name, message, fields }, or undefined.',
    );
  }
  return lineOf(line, content);
}

/** Tells the formats apart. An `unfinished` line has no line break yet, and so may grow. */
export function readLine(line: string, parse: LineParser | undefined, unfinished: boolean): Line {
  try {
    const own = parse && parsed(line, parse);
    if (own) return own;
  } catch (error) {
    if (!unfinished) throw error;
    return lineOf(line, {}, 'cut');
  }
  if (line.trimStart().startsWith('{')) {
    const entry = parseJson(line);
    if (isObject(entry)) return lineOf(line, readEntry(entry));
    return lineOf(line, readText(line), unfinished ? 'cut' : 'plain');
  }
  const pairs = parseLogfmt(line);
  if (pairs) return lineOf(line, readEntry(pairs), 'logfmt');
  const content = readText(line);
  const { stack } = content.fields ?? {};
  if (typeof stack === 'string') content.error = errorInLines(stack.split('\n'));
  return lineOf(line, content, 'plain');
}

/** A record, with the lines that followed its first one. */
export function joined(record: LogRecord, lines: readonly string[], plain: boolean): LogRecord {
  const own: Fields = {};
  const text = [record.message];
  // pino-pretty gives each field a line of its own.
  for (const part of lines
    .slice(1)
    .join('\n')
    .split(/\n(?= {4}[^\s}\]])/)) {
    const [, key, json = ''] = /^ {4}([\w.-]+): (.*)$/s.exec(part) ?? [];
    const value = parseJson(json);
    if (key && key !== '__proto__' && value !== undefined) own[key] = value;
    else text.push(part);
  }
  const error =
    record.error ??
    (hasFrames(lines) ? errorInLines([record.message, ...lines.slice(1)]) : undefined);
  return {
    ...record,
    message: plain ? text.join('\n') : record.message,
    args: [lines.join('\n')],
    fields: isPlain(record.fields) ? { ...record.fields, ...own } : record.fields,
    ...(error && { error }),
  };
}
