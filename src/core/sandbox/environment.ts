import { host } from '#host';
import { updateMode } from '../baseline/update.js';
import { LogUsageError } from '../errors.js';
import type { Source } from '../records/source.js';
import { parseOptions } from './options.js';
import type { Settings } from './settings.js';

const VARIABLES = [
  ['EXPECT_LOGS_FAIL_ON', 'failOn'],
  ['EXPECT_LOGS_SHOW', 'show'],
  ['EXPECT_LOGS_FORMAT', 'format'],
  ['EXPECT_LOGS_DATE_FORMAT', 'dateFormat'],
  ['EXPECT_LOGS_LEVEL', 'level'],
  ['EXPECT_LOGS_LATE', 'late'],
  ['EXPECT_LOGS_LIVE', 'live'],
  ['EXPECT_LOGS_FILE', 'file'],
  ['EXPECT_LOGS_FILE_LEVEL', 'level'],
] as const;

/**
 * The defaults, overridden by environment variables. A variable changes only the part that it
 * names.
 */
export function withEnvironment(defaults: Settings, sources: readonly Source[]): Settings {
  // A misspelt update is an error at the start, like any other variable.
  updateMode();
  const settings = { ...defaults };
  for (const [name, option] of VARIABLES) {
    const text = host.variable(name);
    if (!text) continue;
    try {
      const parsed = parseOptions(name, { [option]: text !== 'off' && text }, sources);
      const { live, file } = settings;
      if (name === 'EXPECT_LOGS_FILE_LEVEL') settings.file = file && { ...file, ...parsed };
      else if (parsed.live) settings.live = { ...live, ...parsed.live };
      else if (parsed.file) settings.file = { ...file, append: parsed.file.append };
      else Object.assign(settings, parsed);
    } catch (cause) {
      throw new LogUsageError(`${name}: ${(cause as Error).message}`, { cause });
    }
  }
  return settings;
}
