import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

const PAGE = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="icon" href="data:,">
    <link rel="stylesheet" href="/docs/swagger-ui.css">
    <title>Example blog: REST</title>
  </head>
  <body>
    <div id="swagger"></div>
    <script src="/docs/swagger-ui-bundle.js"></script>
    <script src="/docs/start.js"></script>
  </body>
</html>`;

// With no `validatorUrl: null`, Swagger UI may send the document's address to an online validator.
const START = `SwaggerUIBundle({
  dom_id: '#swagger',
  url: '/api/openapi.json',
  validatorUrl: null,
  tryItOutEnabled: true,
});`;

const { resolve } = createRequire(import.meta.url);
const installed = (name: string) => () => readFile(resolve(`swagger-ui-dist/${name}`), 'utf8');

const FILES = new Map<string, { type: string; read: () => string | Promise<string> }>([
  ['/docs', { type: 'text/html', read: () => PAGE }],
  ['/docs/start.js', { type: 'text/javascript', read: () => START }],
  ['/docs/swagger-ui-bundle.js', { type: 'text/javascript', read: installed('swagger-ui-bundle.js') }],
  ['/docs/swagger-ui.css', { type: 'text/css', read: installed('swagger-ui.css') }],
]);

/** Swagger UI for the REST endpoint, served from the installed package. Undefined for any other path. */
export async function swagger(path: string): Promise<Response | undefined> {
  const file = FILES.get(path);
  if (!file) return undefined;
  return new Response(await file.read(), {
    headers: {
      'content-type': `${file.type}; charset=utf-8`,
      'content-security-policy': "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:",
    },
  });
}
