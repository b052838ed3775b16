import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll } from 'vitest';

/** Serves a request listener on a free loopback port until the file's tests end. */
export async function listen(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  afterAll(() => {
    server.closeAllConnections();
    server.close();
  });
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}
