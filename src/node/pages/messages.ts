import { errorInLines } from '../../core/formats/stack-lines.js';
import { formatted } from '../../core/loggers/console.js';
import { textOf } from '../../core/printing/print.js';
import { type Level, LEVELS } from '../../core/records/levels.js';
import { type Draft, WrittenError } from '../../core/records/record.js';
import { isError } from '../../core/util/values.js';

// Reads the console messages of Playwright and Puppeteer, which have the same shape.

interface Handle {
  jsonValue(): Promise<unknown>;
  /** Puppeteer alone has it. */
  remoteObject?(): { subtype?: string; description?: string };
}

export interface ConsoleMessage {
  type(): string;
  text(): string;
  args(): Handle[];
  location(): { url?: string; lineNumber?: number; columnNumber?: number };
  /** Playwright alone has it. */
  page?(): { url(): string } | null;
}

/** The levels that a spied console gives. Every other type is info. */
const LEVEL_OF_TYPE: Record<string, Level> = {
  trace: LEVELS.trace,
  debug: LEVELS.debug,
  verbose: LEVELS.debug,
  warn: LEVELS.warn,
  warning: LEVELS.warn,
  assert: LEVELS.warn,
  error: LEVELS.error,
};

export const printsNothing = (message: ConsoleMessage): boolean =>
  ['endGroup', 'clear'].includes(message.type());

/** Without `values`, the record has the browser's own text. */
export function readMessage(message: ConsoleMessage, pageUrl: string, values?: unknown[]): Draft {
  const type = message.type();
  const { url, lineNumber = 0, columnNumber = 0 } = message.location();
  const { message: text, error } = values
    ? formatted(values)
    : { message: message.text(), error: undefined };
  return {
    level: LEVEL_OF_TYPE[type] ?? LEVELS.info,
    message:
      type === 'assert' ? `Assertion failed: ${text}`.replace(/: console\.assert$/, '') : text,
    args: values ?? [text],
    error,
    // The browser counts from 0.
    trace: { site: { file: url || pageUrl, line: lineNumber + 1, column: columnNumber + 1 } },
  };
}

function valueOf(handle: Handle): unknown {
  // Puppeteer gives an error as an empty object.
  const { subtype, description = '' } = handle.remoteObject?.() ?? {};
  return subtype === 'error' ? errorInLines(description.split('\n')) : handle.jsonValue();
}

/** Undefined for a message of the browser's own, and once a navigation has destroyed the arguments. */
export async function fetchValues(message: ConsoleMessage): Promise<unknown[] | undefined> {
  const handles = message.args();
  return handles.length > 0 ? Promise.all(handles.map(valueOf)).catch(() => undefined) : undefined;
}

export function readUncaught(thrown: unknown): Draft {
  const error = isError(thrown) ? thrown : new WrittenError('Error', textOf(thrown));
  const [, file, line, column] =
    /^\s+at (?:.*? \()?(.+):(\d+):(\d+)\)?$/m.exec(error.stack ?? '') ?? [];
  const trace = file ? { site: { file, line: Number(line), column: Number(column) } } : undefined;
  return { level: LEVELS.fatal, message: error.message, args: [thrown], error, trace };
}
