// A sign-in page on loopback. It logs to $LOG_PATH, and tells its parent which port it got.
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import pino from 'pino';

const logger = pino(pino.destination({ dest: process.env.LOG_PATH, sync: false }));

// Without an icon the browser asks for one, and logs an error if the server has stopped by then.
const ICON = '<link rel="icon" href="data:,">';

const FORM = `${ICON}<form method="post">
  <label>User <input name="user"></label>
  <label>Password <input name="password" type="password"></label>
  <button>Sign in</button>
</form>`;

const WELCOME = `${ICON}<h1>Welcome</h1><script>console.info('welcome, %s', 'ann')</script>`;

const server = createServer(async (request, response) => {
  response.setHeader('content-type', 'text/html');
  if (request.method !== 'POST') return response.end(FORM);
  const { user, password } = Object.fromEntries(new URLSearchParams(await text(request)));
  const known = user === 'ann' && password === 'open sesame';
  if (known) logger.info({ user }, 'signed in');
  else logger.warn({ user }, 'sign-in refused');
  response.writeHead(known ? 200 : 401).end(known ? WELCOME : FORM);
});

server.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
