import { ObjectRef } from '@pothos/core';
import type { Page } from '../read/page/page.js';
import { after, type MaybePromise } from '../support/maybe-promise.js';
import { isObject, type UnknownRecord } from '../support/records.js';
import type { FieldBuilder, Resolver } from './builder.js';
import { exposingRefusals } from './errors.js';
import type { RefinedField } from './refined-field.js';

/** The optional second and third arguments of Pothos's connection methods. */
export type TypeOptions = readonly [connection?: UnknownRecord, edge?: UnknownRecord];

/** The rows are read only if a selected field looks at them, so `totalCount` alone reads none. */
export class LazyConnection {
  #page: MaybePromise<Page<unknown>> | undefined;

  constructor(
    private readonly read: () => MaybePromise<Page<unknown>>,
    readonly totalCount: () => unknown,
  ) {}

  get nodes(): unknown {
    return this.#part('nodes');
  }

  get edges(): unknown {
    return this.#part('edges');
  }

  get pageInfo(): unknown {
    return this.#part('pageInfo');
  }

  #part(name: keyof Page<unknown>): unknown {
    this.#page ??= this.read();
    return after(this.#page, (page): unknown => page[name]);
  }
}

export function connectionOf(
  t: FieldBuilder,
  { rowType, config }: RefinedField,
  { resolve, extensions }: { resolve: Resolver; extensions?: UnknownRecord },
  [connection = {}, edge = {}]: TypeOptions,
): unknown {
  if (!t.connection) throw new Error('Refined connections need @pothos/plugin-relay.');
  const relay: unknown = Reflect.get(t.builder.options, 'relay');
  const hasNodes = isObject(relay) && relay.nodesOnConnection;

  const fields = (own: FieldBuilder): UnknownRecord => ({
    totalCount: own.field({
      type: 'Int',
      nullable: false,
      description: 'How many rows pass the filter, on all pages.',
      resolve: (page: LazyConnection) => exposingRefusals(page.totalCount),
    }),
    ...(!hasNodes && {
      nodes: own.field({
        type: [rowType],
        nullable: false,
        description: 'The rows of this page.',
        resolve: (page: LazyConnection) => page.nodes,
      }),
    }),
    ...(typeof connection.fields === 'function' && connection.fields(own)),
  });

  return t.connection(
    { edgesNullable: false, nodeNullable: false, ...config(extensions), type: rowType, resolve },
    connection instanceof ObjectRef
      ? connection
      : {
          description: 'One page of a list.',
          edgesField: { description: 'The rows of this page, with their cursors.' },
          ...connection,
          fields,
        },
    edge instanceof ObjectRef ? edge : { description: 'A row and its cursor.', ...edge },
  );
}
