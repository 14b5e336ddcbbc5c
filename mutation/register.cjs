require('ts-node').register({
  project: 'test/tsconfig.json',
  transpileOnly: true,
  transpiler: require.resolve('./cached-transpiler.cjs'),
});
