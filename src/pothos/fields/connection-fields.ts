import type { GraphQLResolveInfo } from 'graphql';
import type { Group } from '../../backends/backend.js';
import type { Select } from '../../backends/client/database.js';
import type { HasRules } from '../../core/rules/rules.js';
import { rulesOf } from '../../core/rules/rules.js';
import type { BudgetedFamily } from '../../read/children.js';
import { measureChildren, readPages } from '../../read/children.js';
import type { ListReader } from '../../read/list-reader.js';
import type { PageOfRows } from '../../read/page/page-plan.js';
import type { RowBudget } from '../../read/row-budget.js';
import { once } from '../../support/lists.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { UnknownRecord } from '../../support/records.js';
import type { FieldBuilder, Resolver } from '../builder.js';
import { selectorOf, typeNameOf } from '../builder.js';
import { errorTypesOf } from '../errors.js';
import type { LoadRows } from '../execution/batch.js';
import { batchByParent, batchRows, batchSummaries, perSelection } from '../execution/batch.js';
import { budgetOf, paceOf } from '../execution/row-limit.js';
import { subfieldsOf, throughErrorsUnion } from '../execution/selected-fields.js';
import { summaryInputsIn } from '../execution/summary-inputs.js';
import type { TypeOptions } from '../types/connection-type.js';
import { connectionOf, LazyConnection } from '../types/connection-type.js';
import type { FieldRelation } from './field-relation.js';
import type { FieldOptions, RefinedField } from './refined-field.js';
import { refinedField } from './refined-field.js';
import { reportIfCut, widenForExport } from './rest-pages.js';

const ROW_PATHS = [[{ name: 'nodes' }], [{ name: 'edges' }, { name: 'node' }]];

export function connectionField(
  t: FieldBuilder,
  options: FieldOptions & { refiner: HasRules },
  types: TypeOptions,
): unknown {
  const field = refinedField(t, rulesOf(options.refiner), 'connection', options);
  const resolve: Resolver = async (parent, args, context, info) => {
    const reader = widenForExport(await field.open(args, context, info, parent), t.builder, info);
    await field.verify(reader, () => subfieldsOf(info), info);
    const budget = budgetOf(t.builder, info);
    const summaries = once(() => batchSummaries(reader, budget, paceOf(t.builder, info)));
    const connection = new LazyConnection({
      page: () =>
        budget.read({
          atMost: reader.query.paging.size,
          run: async () => reportIfCut(await reader.page(rowSelector(field, context, info)), info),
          sizeOf: (page) => page.nodes.length,
        }),
      count: () => reader.count(),
      summarize: (input) => summaries()(input, {}),
    });
    return settled(connection, budget, info);
  };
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
  const shared = perSelection<Promise<Loaders>>();

  function loadersFor(reader: ListReader, first: Select, info: GraphQLResolveInfo): Loaders {
    const [budget, pace] = [budgetOf(t.builder, info), paceOf(t.builder, info)];
    const { parentColumns } = relation;
    const familyOf = (parents: readonly UnknownRecord[]): Promise<BudgetedFamily> =>
      relation.familyOf(parents, reader.query.request, budget);
    return {
      page: batchRows(
        pace,
        parentColumns,
        first,
        async (parents, select) =>
          readPages({ reader, family: await familyOf(parents), select, perParent: options.perParent }),
        (page) => page.nodes.length > 0,
      ),
      group: batchByParent(pace, parentColumns, async (parents) =>
        measureChildren(reader, await familyOf(parents), []),
      ),
      summarize: batchSummaries(reader, budget, pace, relation),
    };
  }

  const resolve: Resolver = async (parent, args, context, info) => {
    const select = rowSelector(field, context, info);
    const load = await shared(info, async () => {
      const reader = await field.open(args, context, info);
      await field.verify(reader, () => subfieldsOf(info), info);
      return loadersFor(reader, select, info);
    });
    const connection = new LazyConnection({
      page: async () => reportIfCut(await load.page(parent, select), info),
      count: async () => (await load.group(parent)).count,
      summarize: (input) => load.summarize(input, parent),
    });
    return settled(connection, budgetOf(t.builder, info), info);
  };
  return connectionOf(t, field, relation.withKey(resolve), types);
}

function rowSelector({ builder, rowType }: RefinedField, context: object, info: GraphQLResolveInfo): Select {
  return selectorOf(builder, context, info, { paths: ROW_PATHS, typeName: typeNameOf(builder, rowType) });
}

/** The errors plugin catches only what the field itself throws, so under it the selected parts are read first. */
function settled(
  connection: LazyConnection,
  budget: RowBudget,
  info: GraphQLResolveInfo,
): MaybePromise<LazyConnection> {
  if (errorTypesOf(info.parentType.getFields()[info.fieldName]?.extensions).length === 0) return connection;
  const selected = throughErrorsUnion(subfieldsOf(info), info);
  const selects = (...names: string[]): boolean => selected.some(({ field }) => names.includes(field.name));
  const reads = [
    selects('nodes', 'edges', 'pageInfo') && connection.nodes,
    selects('totalCount') && connection.totalCount(),
    ...summaryInputsIn(selected, info).map(connection.summarize),
  ];
  return Promise.all(reads).then(
    () => connection,
    (error) => {
      // The limit on rows is the whole operation's, and the part that met it reports it.
      if (error !== budget.refusal) throw error;
      return connection;
    },
  );
}
