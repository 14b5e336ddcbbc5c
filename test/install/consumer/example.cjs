require('./cases.cjs')(
  require('expect-logs'),
  require('expect-logs/chai'),
  require('chai'),
  require('sinon'),
  require('pino'),
);
