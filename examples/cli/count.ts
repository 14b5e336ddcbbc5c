import { parseArgs } from 'node:util';

/** `count [--lines] <text>`. Returns the exit code. */
export function main(args: string[]): number {
  const options = { lines: { type: 'boolean' } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [text] = positionals;
  if (text === undefined) {
    console.error('error: nothing to count');
    console.error('Usage: count [--lines] <text>');
    return 2;
  }
  process.stdout.write(`${text.split(values.lines ? '\n' : /\s+/).length} `);
  console.log(values.lines ? 'lines' : 'words');
  return 0;
}
