// The specs are compiled to CommonJS. This gives them the copies that `import` loads.
export * as importedLibrary from 'expect-logs';
export * as importedPlugin from 'expect-logs/chai';
export { default as importedSinon } from 'sinon';
