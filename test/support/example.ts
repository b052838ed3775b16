import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

export const startExample = (env, nodeOptions = []) => startServer('example/main.ts', env, nodeOptions);

/** Starts a server in a process of its own, on a free loopback port. */
export async function startServer(main, env, nodeOptions = []) {
  const child = spawn(process.execPath, [...nodeOptions, '--import', 'tsx', main], {
    cwd: join(import.meta.dirname, '../..'),
    env: { ...process.env, PORT: '0', ...env },
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  let output = '';
  const origin = await new Promise<string>((resolve, reject) => {
    const read = (chunk) => {
      output = (output + chunk).slice(-4000);
      const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(output) ?? [];
      if (address) resolve(address);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.once('exit', () => reject(new Error(`${main} did not start:\n${output}`)));
  });

  const headersOf = (token) => (token ? { authorization: `Bearer ${token}` } : {});
  return {
    origin,
    child,
    get: (path, token?) => fetch(origin + path, { headers: headersOf(token) }),
    async graphql(query, variables = {}, token = undefined) {
      const headers = { ...headersOf(token), 'content-type': 'application/json' };
      return (
        await fetch(`${origin}/graphql`, {
          method: 'POST',
          headers,
          body: JSON.stringify({ query, variables }),
        })
      ).json();
    },
    async stop() {
      if (child.exitCode === null && child.signalCode === null && child.kill()) await once(child, 'exit');
    },
  };
}
