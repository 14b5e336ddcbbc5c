// Bundlers put this in the place of the file that loads the library, by the `browser` field of package.json.
throw new Error(
  'expect-logs does not run in a browser: check a page from its test with watchPage().',
);
