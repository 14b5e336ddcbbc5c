import fs from 'node:fs';
import { join } from 'node:path';
import { expectLogs, expectNoLogs, watchLogFile, withLogSandbox } from 'expect-logs';
import { expect, fails, passes, refuses } from '../support/checks';
import { newFile, newFolder } from '../support/folders';

describe('a watch beside mock-fs', () => {
  const MOCKED = '/var/log/shop/app.log';
  let mockFs;
  before(async function () {
    // mock-fs itself cannot be loaded there.
    if (Number.parseInt(process.versions.node) >= 26) this.skip();
    mockFs = (await import('mock-fs')).default;
  });
  afterEach(() => mockFs.restore());

  for (const endsFirst of ['the mock', 'the watch']) {
    it(`reads a mocked file, if ${endsFirst} ends first`, () => {
      const logging = (declare) => () => {
        mockFs({ [MOCKED]: 'ERROR old\n' });
        declare(watchLogFile(MOCKED));
        fs.appendFileSync(MOCKED, 'WARN new\n');
        if (endsFirst === 'the mock') mockFs.restore();
      };
      passes(logging((logs) => expectLogs(logs).exactly(['new'])));
      fails(
        'WARN   new',
        logging((logs) => expectNoLogs(logs)),
      );
    });
  }

  it('closes no real descriptor in the place of a mocked one', () => {
    const own = fs.openSync(newFile(), 'r');
    passes(() => {
      mockFs({ [MOCKED]: '' });
      for (let count = 0; count <= own; count++) expectNoLogs(watchLogFile(MOCKED));
      mockFs.restore();
    });
    expect(fs.fstatSync(own).isFile()).to.equal(true);
    fs.closeSync(own);
  });

  it('reads a real file while the mock is on', () =>
    fails('lost', () => {
      const path = newFile();
      expectNoLogs(watchLogFile(path));
      fs.appendFileSync(path, 'ERROR lost\n');
      mockFs({ '/etc/app': {} });
    }));

  it('reads the mock of its path that comes later', () =>
    passes(() => {
      const path = newFile('ERROR old\n');
      expectLogs(watchLogFile(path)).exactly(['mocked']);
      mockFs({ [path]: '' });
      fs.appendFileSync(path, 'INFO mocked\n');
    }));

  it('takes no old text from the real file, once the mock is off', () =>
    passes(() => {
      const path = newFile('ERROR old\n');
      mockFs({ [path]: '' });
      expectNoLogs(watchLogFile(path));
      mockFs.restore();
    }));

  it('knows a missing file', () => {
    mockFs({});
    passes(() => expectNoLogs(watchLogFile(MOCKED, { allowMissing: true })));
    refuses('never existed', () => expectNoLogs(watchLogFile(MOCKED)));
  });

  it('writes the option file to the disk', () => {
    const file = join(newFolder(), 'run.log');
    mockFs({});
    passes((logger) => logger.info('kept'), { file });
    mockFs.restore();
    expect(fs.readFileSync(file, 'utf8')).to.include('kept');
  });
});

it('a watch never closes a descriptor that has become another file', function () {
  if (process.platform !== 'linux') this.skip();
  const path = newFile();
  let reused;
  withLogSandbox(() => {
    watchLogFile(path);
    const link = (fd) =>
      fs.existsSync(`/proc/self/fd/${fd}`) && fs.readlinkSync(`/proc/self/fd/${fd}`);
    fs.closeSync(Number(fs.readdirSync('/proc/self/fd').find((fd) => link(fd) === path)));
    reused = fs.openSync(__filename, 'r');
  });
  expect(fs.fstatSync(reused).isFile()).to.equal(true);
  fs.closeSync(reused);
});
