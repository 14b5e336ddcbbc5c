// Finds the parts of a message that change from run to run, or from machine to machine. What these
// rules make of a text is stored in users' baselines, so a change to them needs a new format version.

/** Stands for a changing part. It is a private-use character, which is taken out of the text first. */
export const CHANGING = '\uf8ff';

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** What may follow the known start of a path. */
const REST_OF_PATH = /(?:[^\s'"`()<>[\]{},;]*[^\s'"`()<>[\]{},;.:])?/.source;
/** A path starts where a word does, or after the scheme of a file URL or Vite's `/@fs`. */
const START = String.raw`(?:file:/{2,3}|/@fs/?|(?<![\w.:/\\-])|(?<=[A-Za-z]{2}:)(?!//))`;

/** Any other path that starts with a slash may be a route, as `/api/users` is. */
const USUAL_PATHS = [
  String.raw`/(?:home|Users|root|tmp|var|private|usr|opt|mnt|srv|builds|workspaces?)/`,
  String.raw`/[^\s'"]*?/node_modules/`,
  String.raw`[A-Za-z]:[\\/]`,
  String.raw`\\\\[\w.-]+\\`,
  String.raw`(?<=file:/{2,3})`,
];

/** Returns a function that replaces each path in one of these folders, or in a usual one. */
export function pathReplacer(folders: readonly string[]): (text: string) => string {
  const spellings = folders
    .flatMap((folder) => [folder, encodeURI(folder)])
    .sort((a, b) => b.length - a.length)
    .map((folder) => String.raw`${folder.split(/[\\/]/).map(escaped).join('[\\\\/]+')}(?![\w-])`);
  const paths = new RegExp(
    `${START}(?:${[...spellings, ...USUAL_PATHS].join('|')})${REST_OF_PATH}`,
    'g',
  );
  return (text) => text.replaceAll(CHANGING, '\ufffd').replace(paths, CHANGING);
}

const DAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:[a-z]{0,3}day)?';
const MONTH =
  '(?:Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:t|tember)?|(?:Octo|Novem|Decem)ber|Oct|Nov|Dec)';
const UNIT =
  '(?:[nµum]?s|secs?|mins?|(?:nano|micro|milli)?seconds?|minutes?|hours?|days?|bytes?|[kKMG]i?B|[AP]M|UTC|GMT|Z)';

/** With `#` for a changing part. */
const rule = (source: string, flags = 'g'): RegExp =>
  new RegExp(source.replaceAll('#', CHANGING), flags);

/** Each finds changing parts, in the text as the rules before it have left it. */
const RULES = [
  // A UUID, and other hexadecimal ids that happen to have no digit.
  rule(String.raw`\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b|\b[a-f]{8,}\b`, 'gi'),
  // The ids of React's `useId`.
  rule(String.raw`:r[\da-z]{1,4}:|«r[\da-z]{1,4}»|\b_r_[\da-z]{1,4}_`),
  // The loopback address has several names.
  rule(String.raw`\blocalhost(?=:\d)|\[::1?\]|(?<![\w:])::(?:ffff:)?(?=[\d:])`),
  // A number after a capitalised name, such as `Button2`, and else any word with a digit in it.
  rule(String.raw`(?<=\b(?:[A-Z][a-z]{2,})+)\d+\b`),
  rule(String.raw`(?<![a-z\d])(?=[a-z]*\d)[a-z\d]+`, 'gi'),
  // The rest of a date, a time zone, a unit and a sign.
  rule(String.raw`(?:\b${DAY},? )?(?:\b${MONTH}\.? #|#[ /-]${MONTH}\b)`),
  rule(String.raw`(?:GMT|UTC)[+-]#(?: \([A-Z][\w ]+ Time\))?`),
  rule(String.raw`#\s?${UNIT}(?![a-zA-Z])`),
  rule(String.raw`(?<![\w#])[-+]#`),
  // Parts that stand together are one, as in an address, a version or a date and its time.
  rule(String.raw`#(?:(?:[.:,/_+-]{0,2}|,? | at )[-+]?#)+`),
];

/** A long id such as a nanoid switches between cases and digits more often than a name does. */
function isRandomId(word: string): boolean {
  const syllables = word.match(/[A-Z]?[a-z]+|[A-Z]+|\d+|[_-]/g) ?? [];
  return /[A-Z]/.test(word) && /[a-z]/.test(word) && word.length / syllables.length <= 3;
}

/** The text with `CHANGING` for each number, id, time, duration and port. Paths must be gone already. */
export function replaceChangingParts(text: string): string {
  const portable = text
    // Windows writes a relative path with backslashes.
    .replace(/(?<![\w.\\-])[\w.-]+(?:\\[\w.-]+)+\.\w+/g, (path) => path.replaceAll('\\', '/'))
    .replace(/[\w-]{16,}/g, (word) => (isRandomId(word) ? CHANGING : word));
  return RULES.reduce((result, pattern) => result.replace(pattern, CHANGING), portable);
}
