import type { GraphQLResolveInfo } from 'graphql';
import type { Family, Group } from '../backends/backend.js';
import type { Select } from '../backends/client/database.js';
import type { HasRules } from '../core/rules/rules.js';
import { rulesOf } from '../core/rules/rules.js';
import { measureChildren, readPages } from '../read/children.js';
import type { ListReader } from '../read/list-reader.js';
import type { PageOfRows } from '../read/page/page-plan.js';
import { once } from '../support/lists.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import { after } from '../support/maybe-promise.js';
import type { UnknownRecord } from '../support/records.js';
import type { LoadRows } from './batch.js';
import { batchByParent, batchRows, batchSummaries, perSelection } from './batch.js';
import type { FieldBuilder, Resolver } from './builder.js';
import { selectorOf, typeNameOf } from './builder.js';
import type { TypeOptions } from './connection-type.js';
import { connectionOf, LazyConnection } from './connection-type.js';
import { errorTypesOf } from './errors.js';
import type { FieldRelation } from './field-relation.js';
import type { FieldOptions, RefinedField } from './refined-field.js';
import { refinedField } from './refined-field.js';
import { subfieldsOf, throughErrorsUnion } from './selected-fields.js';
import { summaryInputsIn } from './summary-inputs.js';

const ROW_PATHS = [[{ name: 'nodes' }], [{ name: 'edges' }, { name: 'node' }]];

export function connectionField(
  t: FieldBuilder,
  options: FieldOptions & { refiner: HasRules },
  types: TypeOptions,
): unknown {
  const field = refinedField(t, rulesOf(options.refiner), 'connection', options);
  const resolve: Resolver = (parent, args, context, info) =>
    after(field.open(args, context, info, parent), (reader) => {
      const summaries = once(() => batchSummaries(reader));
      const connection = new LazyConnection({
        page: () => reader.page(rowSelector(field, context, info)),
        count: () => reader.count(),
        summarize: (input) => summaries()(input, {}),
      });
      return after(
        field.verify(reader, () => subfieldsOf(info), info),
        () => settled(connection, info),
      );
    });
  return connectionOf(t, field, resolve, types);
}

/** The readers that all the parents of one selection share. */
interface Loaders {
  readonly page: LoadRows<PageOfRows>;
  readonly group: (parent: UnknownRecord) => Promise<Group>;
  readonly summarize: ReturnType<typeof batchSummaries>;
}

export function relatedConnectionField(
  t: FieldBuilder,
  relation: FieldRelation,
  options: FieldOptions,
  types: TypeOptions,
): unknown {
  const field = refinedField(t, relation.rules, 'connection', options, relation);
  const shared = perSelection<MaybePromise<Loaders>>();

  function loadersFor(reader: ListReader, first: Select): Loaders {
    const { parentColumns } = relation;
    const familyOf = (parents: readonly UnknownRecord[]): Promise<Family> =>
      relation.familyOf(parents, reader.query.request);
    return {
      page: batchRows(
        parentColumns,
        first,
        async (parents, select) =>
          readPages({ reader, family: await familyOf(parents), select, perParent: options.perParent }),
        (page) => page.nodes.length > 0,
      ),
      group: batchByParent(parentColumns, async (parents) =>
        measureChildren(reader, await familyOf(parents), []),
      ),
      summarize: batchSummaries(reader, relation),
    };
  }

  const resolve: Resolver = (parent, args, context, info) => {
    const select = rowSelector(field, context, info);
    const loaders = shared(info, () =>
      after(field.open(args, context, info), (reader) =>
        after(
          field.verify(reader, () => subfieldsOf(info), info),
          () => loadersFor(reader, select),
        ),
      ),
    );
    return after(loaders, (load) => {
      const connection = new LazyConnection({
        page: () => load.page(parent, select),
        count: async () => (await load.group(parent)).count,
        summarize: (input) => load.summarize(input, parent),
      });
      return settled(connection, info);
    });
  };
  return connectionOf(t, field, resolve, types);
}

function rowSelector({ builder, rowType }: RefinedField, context: object, info: GraphQLResolveInfo): Select {
  return selectorOf(builder, context, info, { paths: ROW_PATHS, typeName: typeNameOf(builder, rowType) });
}

/** The errors plugin catches only what the field itself throws, so under it the selected parts are read first. */
function settled(connection: LazyConnection, info: GraphQLResolveInfo): MaybePromise<LazyConnection> {
  if (errorTypesOf(info.parentType.getFields()[info.fieldName]?.extensions).length === 0) return connection;
  const selected = throughErrorsUnion(subfieldsOf(info), info);
  const selects = (...names: string[]): boolean => selected.some(({ field }) => names.includes(field.name));
  const reads = [
    selects('nodes', 'edges', 'pageInfo') && connection.nodes,
    selects('totalCount') && connection.totalCount(),
    ...summaryInputsIn(selected, info).map(connection.summarize),
  ];
  return Promise.all(reads).then(() => connection);
}
