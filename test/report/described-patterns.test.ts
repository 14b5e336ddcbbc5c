import { expectLogs } from 'expect-logs';
import { fails } from '../support/checks';

describe('a failure describes', () => {
  const described = (wanted, fields) =>
    fails(wanted, (logger) => expectLogs(logger).withFields(fields));

  it('a predicate by its code, on one line', () => {
    const id = new Function('return (id) => {  \n  \n   return id > 1;\n}')();
    described('{ id: (id) => { return id > 1; } }', { id });
  });

  it('a matcher of your own that has no name', () =>
    described('{ id: a custom matcher }', { id: { asymmetricMatch: () => false } }));

  it('a pattern that holds itself', () => {
    const cycle = { list: [] };
    cycle.self = cycle;
    cycle.list.push(cycle.list);
    described('found none', cycle);
  });
});
