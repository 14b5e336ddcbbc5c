import { containing, expectLogs } from 'expect-logs';
import { expect, fails, passes, text } from '../support/checks';
import { outputOf, recordsOf, written } from '../support/lines';

const JSON_LINE = '{"level":50,"msg":"disk full"}';
const TIME = '2026-01-05T10:00:00.000000000Z';
const envelope = (keys) => (line) => JSON.stringify(keys(line));

/** Each wraps a line, and gives its record this name. */
const WRAPPERS = {
  'docker compose': ['web-1', (line) => `web-1  | ${line}`],
  'docker compose --timestamps': ['web-1', (line) => `web-1  | ${TIME} ${line}`],
  'docker build': ['', (line) => `#12 3.402 ${line}`],
  "docker's json-file": [
    '',
    envelope((line) => ({ log: `${line}\n`, stream: 'stderr', time: TIME })),
  ],
  'Fluent Bit': ['api', envelope((log) => ({ log, kubernetes: { container_name: 'api' } }))],
  containerd: ['', (line) => `${TIME} stderr F ${line}`],
  'kubectl --prefix': ['pod/api-1/app', (line) => `[pod/api-1/app] ${line}`],
  PM2: ['api', (line) => `0|api      | ${line}`],
  'PM2 --time': ['api', (line) => `0|api  | 2026-01-05T10:00:00: ${line}`],
  'PM2 --json': ['api', envelope((message) => ({ message, type: 'out', app_name: 'api' }))],
  foreman: ['web.1', (line) => `10:00:00 web.1  | ${line}`],
  concurrently: ['0', (line) => `[0] ${line}`],
  Turborepo: ['@shop/api:dev', (line) => `@shop/api:dev: ${line}`],
  pnpm: ['apps/api start', (line) => `apps/api start: ${line}`],
  Lerna: ['@shop/api', (line) => `@shop/api: ${line}`],
  'Turborepo in a container': ['web-1', (line) => `web-1 | api:dev: ${line}`],
  journalctl: ['node', (line) => `Jan  5 10:00:00 box node[311]: ${line}`],
  'journalctl -o short-iso': ['node', (line) => `2026-01-05T10:00:00+0000 box node[311]: ${line}`],
  'journalctl -o json': [
    'node',
    envelope((MESSAGE) => ({ MESSAGE, PRIORITY: '6', SYSLOG_IDENTIFIER: 'node' })),
  ],
  syslog: ['api', (line) => `<14>1 2026-01-05T10:00:00Z box api 311 - - ${line}`],
  systemd: ['', (line) => `<6>${line}`],
  Heroku: ['web.1', (line) => `2026-01-05T10:00:00.000000+00:00 app[web.1]: ${line}`],
  Fly: ['e784', (line) => `2026-01-05T10:00:00Z app[e784] ams [info]${line}`],
  'AWS Lambda': ['', (line) => `2026-01-05T10:00:00.000Z\t6f1c2a9e-0000\tINFO\t${line}`],
};

describe('what is inside a prefix or an envelope is read as any line is:', () => {
  for (const [wrapper, [name, wrap]] of Object.entries(WRAPPERS)) {
    it(wrapper, () => {
      for (const line of [JSON_LINE, 'error: disk full', 'level=error msg="disk full"']) {
        expect(outputOf(wrap(line)), line).to.deep.equal([`ERROR:${name}:disk full`]);
      }
      const stack = ['TypeError: disk full', '    at run (/app/a.js:3:9)'].map(wrap).join('\n');
      expect(outputOf(stack)).to.deep.equal([`ERROR:${name}:TypeError: disk full`]);
    });
  }
});

describe('a prefix', () => {
  it("leaves a record's own name alone, and needs no list before JSON", () => {
    expect(outputOf('web | {"level":40,"name":"db","msg":"a"}')).to.deep.equal(['WARN:db:a']);
    expect(outputOf(`api-7d9f app ${JSON_LINE}`)).to.deep.equal(['ERROR::disk full']);
  });

  it('gives its level to a line that has none', () => {
    expect(outputOf('<11>Jan  5 10:00:00 box api: down')).to.deep.equal(['ERROR:api:down']);
    expect(outputOf('<3>down\n<4>slow')).to.deep.equal(['ERROR::down', 'WARN::slow']);
  });

  it('keeps the stack traces of two processes apart', () => {
    const records = recordsOf(text`
      web | TypeError: a
      db  | error: b
      web |     at web (/web.js:1:1)
      db  |     at db (/db.js:1:1)
      web |     at main (/web.js:2:1)
    `);
    expect(records.map(({ name, error }) => [name, error.stack.match(/(?<=at )\w+/g)])).to.eql([
      ['web', ['web', 'main']],
      ['db', ['db']],
    ]);
  });

  it('has a line that the runtime cut put together again', () => {
    const lines = [
      `${TIME} stdout P {"level":50,`,
      `${TIME} stderr F info: a`,
      `${TIME} stdout F "msg":"b"}`,
    ];
    expect(outputOf(lines.join('\n'))).to.have.members(['INFO::a', 'ERROR::b']);
  });

  it('can still be matched by a string, a regex or containing', () => {
    for (const match of [
      'web-1  | {"level',
      /^web-1 .*"msg"/,
      containing('web-1'),
      /^disk full$/,
    ]) {
      passes(() => expectLogs(written(`web-1  | ${JSON_LINE}\n`)).error.with(match));
      fails('found none', () => expectLogs(written('db | error: other\n')).with(match));
    }
  });
});
