import { ObjectRef } from '@pothos/core';
import type { GraphQLResolveInfo } from 'graphql';
import type { PageOfRows } from '../../read/page/page-plan.js';
import { once } from '../../support/lists.js';
import { isObject, type UnknownRecord } from '../../support/records.js';
import type { Builder, FieldBuilder, Resolver } from '../builder.js';
import { exposingErrors } from '../errors.js';
import type { Counting } from '../execution/row-limit.js';
import { counted, LIST } from '../execution/row-limit.js';
import { subfieldsOf } from '../execution/selected-fields.js';
import type { RefinedField } from '../fields/refined-field.js';
import type { Summarized } from './summary-types.js';
import { summaryFields } from './summary-types.js';

/** The optional second and third arguments of Pothos's connection methods. */
export type TypeOptions = readonly [connection?: UnknownRecord, edge?: UnknownRecord];

export interface ConnectionSource extends Summarized {
  readonly page: () => Promise<PageOfRows>;
  readonly count: () => Promise<number>;
}

/** Each part is read only if a selected field looks at it, so `totalCount` alone reads no row. */
export class LazyConnection {
  readonly totalCount: () => Promise<number>;
  readonly summarize: Summarized['summarize'];
  readonly #page: () => Promise<PageOfRows>;

  constructor(source: ConnectionSource) {
    this.totalCount = once(source.count);
    this.summarize = source.summarize;
    this.#page = once(source.page);
  }

  get nodes(): Promise<unknown> {
    return this.#page().then((page) => page.nodes);
  }

  get edges(): Promise<unknown> {
    return this.#page().then((page) => page.edges);
  }

  get pageInfo(): Promise<unknown> {
    return this.#page().then((page) => page.pageInfo);
  }
}

const NO_PAGE = { hasNextPage: false, hasPreviousPage: false, startCursor: null, endCursor: null };

const PARTS_OF_PAGE = new Map<string, Counting>([
  ['nodes', LIST],
  ['edges', { ...LIST, sizeOf: (edges, info) => LIST.sizeOf(edges, info) * nodesPerEdge(info) }],
  ['pageInfo', { sizeOf: () => 0, none: () => NO_PAGE }],
]);

function nodesPerEdge(info: GraphQLResolveInfo): number {
  const nodes = subfieldsOf(info).filter(({ field }) => field.name === 'node');
  return Math.max(1, new Set(nodes.map(({ node }) => (node.alias ?? node.name).value)).size);
}

/** Counts a refined connection's rows. Its type's fields may be the relay plugin's, and serve other connections too. */
export function countingPages(builder: Builder, fieldName: string, resolve: Resolver): Resolver {
  const counting = PARTS_OF_PAGE.get(fieldName);
  if (!counting) return resolve;
  const limited = counted(builder, counting, resolve);
  return (parent, ...rest) => (parent instanceof LazyConnection ? limited : resolve)(parent, ...rest);
}

/** What another plugin may put in a connection's place, as scope-auth's `unauthorizedResolver` does. */
interface AnyConnection {
  readonly totalCount?: unknown;
  readonly nodes?: unknown;
  readonly edges?: readonly { readonly node: unknown }[];
}

export function connectionOf(
  t: FieldBuilder,
  { rowType, config, rules }: RefinedField,
  resolve: Resolver,
  [connection = {}, edge = {}]: TypeOptions,
): unknown {
  if (!t.connection) throw new Error('Refined connections need @pothos/plugin-relay.');
  const relay: unknown = Reflect.get(t.builder.options, 'relay');
  const hasNodes = isObject(relay) && relay.nodesOnConnection;

  // The connection itself multiplies by the page size.
  const listCost = t.builder.options.refiner.costByPageSize && { complexity: { field: 1, multiplier: 1 } };
  const fields = (own: FieldBuilder): UnknownRecord => ({
    totalCount: own.field({
      type: 'Int',
      nullable: false,
      description: 'How many rows pass the filter, on all pages.',
      resolve: ({ totalCount }: AnyConnection) =>
        typeof totalCount === 'function' ? exposingErrors(() => totalCount()) : totalCount,
    }),
    ...(!hasNodes && {
      nodes: own.field({
        type: [rowType],
        nullable: false,
        description: 'The rows of this page.',
        ...listCost,
        resolve: (page: AnyConnection) => page.nodes ?? page.edges?.map((edge) => edge.node),
      }),
    }),
    ...summaryFields(own, rules),
    ...(typeof connection.fields === 'function' && connection.fields(own)),
  });

  return t.connection(
    { edgesNullable: false, nodeNullable: false, ...config, type: rowType, resolve },
    connection instanceof ObjectRef
      ? connection
      : {
          description: 'One page of a list.',
          edgesField: { description: 'The rows of this page, with their cursors.', ...listCost },
          ...connection,
          fields,
        },
    edge instanceof ObjectRef ? edge : { description: 'A row and its cursor.', ...edge },
  );
}
