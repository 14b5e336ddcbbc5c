/** Names a test, or with no title the code outside any test. */
export interface TestId {
  /** The path of its test file, if the runner names one. */
  readonly file: string | undefined;
  /** Its full title, which no other test of the file has. */
  readonly title?: string;
}

/** Returns a function that gives the tests of one file distinct titles: "a", "a (2)", "a (3)". */
export function uniqueTitles(): (title: string) => string {
  const used = new Set<string>();
  const nextNumber = new Map<string, number>();
  return (title) => {
    let unique = title;
    let number = nextNumber.get(title) ?? 2;
    while (used.has(unique)) unique = `${title} (${number++})`;
    nextNumber.set(title, number);
    used.add(unique);
    return unique;
  };
}
