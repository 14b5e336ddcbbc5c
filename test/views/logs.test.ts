import { allLogs, expectLogs, logsOf, spyLogger } from 'expect-logs';
import pino from 'pino';
import { expect, fails, passes, refuses, wait } from '../support/checks';
import { sink } from '../support/loggers';

describe('Logs', () => {
  it('is live, and has every view', () =>
    passes((logger) => {
      const logs = logsOf(logger);
      logger.info('a', { id: 1 });
      logger.child({ name: 'db' }).warn('b');
      spyLogger().info('other');
      expect(logs.messages).to.deep.equal(['a', 'b']);
      expect(logs.tuples).to.deep.equal([
        ['', 'info', 'a'],
        ['db', 'warn', 'b'],
      ]);
      expect(logs.output).to.deep.equal(['INFO::a', 'WARN:db:b']);
      expect(logs.text).to.equal("INFO   a { id: 1 }\nWARN   [db] b { name: 'db' }");
      expect([...logs])
        .to.deep.equal(logs.records)
        .and.have.length(logs.length);
      expect(logs.filter({ level: 'warn' }).filter(/a|b/).messages).to.deep.equal(['b']);
      expect([logs.phase('call').length, logs.phase('setup').length]).to.deep.equal([2, 0]);
      logs.records.pop();
      expect(allLogs().messages).to.deep.equal(['a', 'b', 'other']);
    }));

  it('writes its text by the format option', () => {
    const textBy = (options) =>
      passes((logger) => logger.warn('a', { id: 1 }) ?? allLogs().text, options);
    expect(
      textBy({ format: '{time} {level}|{message}|{fields}|{phase}', dateFormat: 'YYYY' }),
    ).to.match(/^\d{4} WARN\|a\|\{ id: 1 \}\|call$/);
    expect(textBy({ format: (record) => record.message.repeat(2) })).to.equal('aa');
  });

  it('shows only the later records after clear(), in every view', () =>
    passes((logger) => {
      const other = spyLogger();
      const views = [logsOf(logger), logsOf(logger).phase('call'), logsOf(logger).filter(/./)];
      logger.info('a');
      other.info('kept');
      views[0].clear();
      logger.info('b');
      expect(views.map((view) => view.messages)).to.deep.equal([['b'], ['b'], ['b']]);
      expect(allLogs().messages).to.deep.equal(['kept', 'b']);
      allLogs().clear();
      expect(logsOf(other)).to.have.length(0);
    }));

  it('leaves cleared records in the failure report', () =>
    fails('#1 INFO   early', (logger) => [
      logger.info('early'),
      allLogs().clear(),
      expectLogs(logger).warn,
    ]));

  it('leaves lower records out of views while a level is set, but not out of checks', () =>
    passes(async (logger) => {
      const logs = logsOf(logger);
      const db = logger.child({ name: 'db' });
      expect(logs.atLevel('warn', () => [logger.info('a'), logger.warn('b')].length)).to.equal(2);
      await logs.atLevel('error', () => wait().then(() => [db.info('c'), logger.info('d')]), 'db');
      db.info('e');
      logs.setLevel('error');
      logger.warn('f');
      expect(logs.messages).to.deep.equal(['b', 'd', 'e']);
      expectLogs(logger).exactly([...'abcdef']);
    }));

  it('puts the level back after a throw', () =>
    passes(() => {
      const logger = spyLogger(pino({ level: 'silent' }, sink()));
      expect(() => logsOf(logger).atLevel('debug', () => JSON.parse('{'))).to.throw(SyntaxError);
      expect(logger.level).to.equal('silent');
    }));

  it('refuses an unknown phase or level', () => {
    refuses("not 'body'", () => allLogs().phase('body'));
    refuses("'eror'", () => allLogs().setLevel('eror'));
    refuses("'eror'", () => allLogs().filter({ level: 'eror' }).length);
  });
});
