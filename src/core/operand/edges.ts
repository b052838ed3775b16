import { Decimal } from '@prisma/client/runtime/index-browser';

/** Each edge repeats its value's expression in the database's plan. */
const MAX_EDGES = 100;

/** What is wrong with these numbers as the edges of bands, if anything. */
export function faultOfEdges(
  edges: readonly unknown[],
  maxBuckets = Number.POSITIVE_INFINITY,
): string | undefined {
  const most = Math.min(MAX_EDGES, maxBuckets - 1);
  if (edges.length === 0 || edges.length > most)
    return `Expected from 1 to ${most} edges, not ${edges.length}.`;
  const ascend = edges.every(
    (edge, index) => index === 0 || new Decimal(String(edge)).gt(String(edges[index - 1])),
  );
  return ascend ? undefined : 'Each of the edges must be greater than the one before.';
}
