/**
 * Makes an export that fails midway break its connection. Yoga on Node needs this: it leaves the connection open when
 * a body fails, and the failure becomes an unhandled rejection. Any other answer is returned as it is.
 *
 * @example
 * ```ts
 * const send = (response: Response, server: { res?: { destroy(): void } }) => breakOnFailure(response, server.res);
 * ```
 */
export function breakOnFailure(response: Response, connection: { destroy(): void } | undefined): Response {
  if (!connection || !response.body || !response.headers.get('content-type')?.startsWith('text/csv'))
    return response;
  const { readable, writable } = new TransformStream();
  response.body.pipeTo(writable, { preventAbort: true }).catch(() => connection.destroy());
  return new Response(readable, response);
}
