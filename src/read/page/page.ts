/**
 * One page of rows, in the shape of a Relay connection.
 *
 * @example
 * ```ts
 * const nextCursor = (page: Page<unknown>) => (page.pageInfo.hasNextPage ? page.pageInfo.endCursor : null);
 * ```
 */
export interface Page<Row> {
  readonly nodes: Row[];
  readonly edges: { readonly cursor: string; readonly node: Row }[];
  readonly pageInfo: {
    readonly hasNextPage: boolean;
    readonly hasPreviousPage: boolean;
    readonly startCursor: string | null;
    readonly endCursor: string | null;
  };
  /** Counts the rows that pass the filter, on all pages. It costs a query when called. */
  readonly totalCount: () => Promise<number>;
}
