// The specs have no annotations, so ts-node compiles them without checking their types.
require('ts-node').register({ project: require.resolve('../tsconfig.json'), transpileOnly: true });
