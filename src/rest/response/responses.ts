import { isObject } from '../../support/records.js';

/** An undefined value sets no header. */
export type HeaderValues = Readonly<Record<string, string | number | undefined>>;

export function jsonResponse(body: unknown, status = 200, added: HeaderValues = {}): Response {
  const headers = new Headers({
    'content-type': 'application/json; charset=utf-8',
    'x-content-type-options': 'nosniff',
  });
  for (const [name, value] of Object.entries(added))
    if (value !== undefined) headers.set(name, String(value));
  return new Response(JSON.stringify(body), { status, headers });
}

/** Yoga and others bring Response classes of their own, which `instanceof` would miss. */
export function isResponse(value: unknown): value is Response {
  return isObject(value) && typeof value.status === 'number' && typeof value.arrayBuffer === 'function';
}
