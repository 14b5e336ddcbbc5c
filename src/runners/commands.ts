import { host } from '#host';

const quoted = (word: string): string =>
  /^[\w./:=@,+-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;

/**
 * The command that runs a test file again, or with no file all of them. The package's script is the
 * best one if the run came from it, since it has the flags that the suite needs.
 */
export function commandFor(runner: readonly string[], testFile: string | undefined): string {
  const script = host.variable('npm_lifecycle_event');
  if (script && script !== 'npx')
    return script === 'test' ? 'npm test' : `npm run ${quoted(script)}`;
  const files = testFile === undefined ? [] : [host.shortPath(testFile)];
  return [...runner, ...files].map(quoted).join(' ');
}
