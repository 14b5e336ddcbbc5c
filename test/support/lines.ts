import { logsOf, logStream } from 'expect-logs';
import { passes } from './checks';

export function written(content, options) {
  const stream = logStream(options);
  for (const part of [content].flat()) stream.write(part);
  return stream;
}

export const recordsOf = (content, options) =>
  passes(() => logsOf(written(content, options)).records);

/** What these lines are read as, after one ordinary line. */
export const outputOf = (lines) =>
  passes(() => logsOf(written(`{"level":30,"msg":"up"}\n${lines}\n`)).output.slice(1));
