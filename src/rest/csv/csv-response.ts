import type { Selection } from '../request/read-selection.js';
import type { Resource } from '../resources.js';
import { isDeparture } from '../response/problem.js';
import { columnsOf } from './columns.js';
import { headerLine, rowLines } from './lines.js';
import type { Pages } from './walk.js';

/** Reads the first page at once, so that a refusal still has its status, and each later one as the client takes it. */
export async function csvResponse(
  { name, rules }: Resource,
  selection: Selection,
  pages: Pages,
  request: Request,
  onError: (error: unknown, request: Request) => void,
): Promise<Response> {
  const columns = columnsOf(selection, rules.model);
  const encoder = new TextEncoder();
  const first = await pages.next();
  let isCancelled = false;

  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    // A driver that answers at once would keep the server from its other requests, and from seeing this one close.
    await new Promise((resolve) => setTimeout(resolve));
    if (isCancelled || isDeparture(request.signal.reason, request)) return;
    const next = await pages.next().catch((error: unknown) => {
      // The body is left unfinished and not failed, since some servers take a failure for their own.
      if (isDeparture(error, request)) return undefined;
      onError(error, request);
      throw new Error('The export failed before its last row.');
    });
    if (!next || isCancelled) return;
    const { done, value } = next;
    if (done) controller.close();
    else controller.enqueue(encoder.encode(rowLines(value, columns)));
  }

  const body = new ReadableStream<Uint8Array>(
    {
      start: (controller) =>
        controller.enqueue(encoder.encode(headerLine(columns) + rowLines(first.value ?? [], columns))),
      pull,
      cancel() {
        isCancelled = true;
      },
    },
    { highWaterMark: 0 },
  );
  return new Response(body, {
    headers: {
      'content-type': 'text/csv; charset=utf-8; header=present',
      'content-disposition': `attachment; filename="${name}.csv"`,
      'x-content-type-options': 'nosniff',
    },
  });
}
