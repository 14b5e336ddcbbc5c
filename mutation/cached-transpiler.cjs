// A worker is started again after many a mutant, and would compile all the specs each time.
const { existsSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const ts = require('typescript');

exports.create = ({ service: { config } }) => ({
  transpile(input, { fileName }) {
    const cache = `${fileName}.compiled`;
    if (!existsSync(cache)) {
      const { outputText, sourceMapText } = ts.transpileModule(input, {
        fileName,
        compilerOptions: config.options,
      });
      // The other worker may read it at any moment.
      writeFileSync(`${cache}.${process.pid}`, JSON.stringify({ outputText, sourceMapText }));
      renameSync(`${cache}.${process.pid}`, cache);
    }
    return JSON.parse(readFileSync(cache, 'utf8'));
  },
});
