import fc from 'fast-check';
import { graphql } from 'graphql';
import { direction, discrete, listOf, nullable, ordered, some, textual } from '../support/arbitraries.js';
import { summed } from './shop.js';

// An operation is a tree of fields, each `{ name, args, below }`. A new kind of filter, sort, field or facet is one
// more entry in the list of its kind.

const { constantFrom: oneOf } = fc;
const OPERATORS = { text: textual, ordered, discrete };
const maybe = (value, freq = 2) => fc.option(value, { nil: undefined, freq });
const several = (kinds, maxLength) => fc.array(fc.oneof(...kinds), { minLength: 1, maxLength });
const under = (name, value) => value.map((chosen) => ({ [name]: chosen }));
const leaf = (name) => ({ name });
const field = (name, args = {}, below = fc.constant([])) =>
  fc.record({ name: fc.constant(name), args: fc.record(args), below });

/** Makes each arbitrary once, since the models lead to each other by many ways. */
function shared(make) {
  const made = new Map();
  return (...keys) => made.get(String(keys)) ?? made.set(String(keys), make(...keys)).get(String(keys));
}

/** Whole operations on a shop that `describeShop` gave. */
export function operationsOn(shop) {
  const filter = shared((model, depth) => {
    const { values, toOne, toMany, hasAll } = shop[model];
    const test = fc.oneof(
      ...values.map((value) => {
        const operators = OPERATORS[value.family](oneOf(...value.operands));
        return under(value.name, some(value.nullable ? nullable(operators) : operators));
      }),
      ...hasAll.map(({ name, operands }) => under(name, listOf(oneOf(...operands)))),
    );
    if (depth === 0) return test;
    const inner = (target) => filter(target, depth - 1);
    const quantified = (target) => some({ some: inner(target), every: inner(target), none: inner(target) });
    const group = fc.array(inner(model), { minLength: 1, maxLength: 3 });
    const key = fc.oneof(
      test,
      some({ and: group, or: group, not: inner(model) }),
      fc.oneof(
        ...toOne.map((relation) => under(relation.name, inner(relation.model))),
        ...toMany.map((relation) => under(relation.name, quantified(relation.model))),
      ),
    );
    const pair = fc.tuple(key, test).map(([one, other]) => ({ ...one, ...other }));
    return fc.oneof({ arbitrary: key, weight: 5 }, pair);
  });

  const sortTerm = shared((model) => {
    const { values, toOne, toMany } = shop[model];
    return fc.oneof(
      ...values.map(({ name }) => under(name, direction)),
      ...toMany.map(({ name }) => under(name, under('count', direction))),
      ...toOne.map((relation) => ({ arbitrary: under(relation.name, sortTerm(relation.model)), weight: 3 })),
    );
  });

  const totals = shared((model) => {
    const statistics = fc.constant(['sum', 'avg', 'min', 'max'].map(leaf));
    const each = shop[model].values.filter((value) => value.totals);
    return field(
      'totals',
      {},
      several(
        each.map(({ name }) => field(name, {}, statistics)),
        2,
      ),
    );
  });

  const using = shared((model) => {
    const taking = shop[model].values.filter(({ takes }) => takes);
    return taking.length > 0
      ? maybe(some(Object.fromEntries(taking.map(({ name, takes }) => [name, filter(takes, 1)]))))
      : fc.constant(undefined);
  });

  const facets = shared((model, isInner = false) => {
    const { values, toOne, toMany } = shop[model];
    const more = fc.tuple(
      maybe(totals(model)),
      isInner ? fc.constant(undefined) : maybe(facets(model, true)),
    );
    const buckets = (...names) =>
      field(
        'buckets',
        {},
        more.map((asked) => [...names.map(leaf), leaf('count'), ...asked.filter(Boolean)]),
      ).map((asked) => [asked, leaf('hasMore'), leaf('bucketCount')]);
    const byTotal = values
      .filter((value) => value.totals)
      .flatMap(({ name }) =>
        ['sum', 'max'].map((statistic) => under('totals', under(name, under(statistic, direction)))),
      );
    const keepOwnFilter = isInner ? fc.constant(undefined) : maybe(fc.boolean());
    const args = {
      keepOwnFilter,
      limit: maybe(oneOf(1, 3)),
      sort: maybe(several([under('value', direction), under('count', direction), ...byTotal], 2)),
    };
    const withEmpty = maybe(fc.boolean());
    const each = [...values, ...toOne, ...toMany]
      .filter(({ facet }) => facet)
      .map(({ name, facet }) => {
        if (facet === 'range') return field(name, { keepOwnFilter }, fc.constant(['min', 'max'].map(leaf)));
        if (facet.edges) return field(name, { ...args, withEmpty }, buckets('from', 'to'));
        if (facet !== 'period') return field(name, args, buckets('value'));
        const by = oneOf('YEAR', 'QUARTER', 'MONTH', 'WEEK', 'DAY');
        return field(name, { ...args, by, withEmpty, limit: oneOf(1, 3, 12) }, buckets('value'));
      });
    return field('facets', {}, several(each, 2));
  });

  /** A list and a connection of a model's rows. */
  function listings(name, model, depth, filters) {
    const args = {
      using: using(model),
      filter: maybe(filters, 4),
      sort: maybe(several([sortTerm(model)], 2), 3),
    };
    const size = oneOf(2, 4, 20);
    const parts = fc
      .tuple(
        field('nodes', {}, row(model, depth)),
        maybe(field('totalCount')),
        maybe(facets(model)),
        maybe(totals(model)),
      )
      .map((asked) => [...asked.filter(Boolean), PAGE_INFO]);
    return fc.oneof(
      {
        arbitrary: field(name, { ...args, limit: size, offset: maybe(oneOf(0, 1)) }, row(model, depth)),
        weight: 2,
      },
      { arbitrary: field(`${name}Connection`, { ...args, first: size }, parts), weight: 2 },
      field(`${name}Connection`, { ...args, last: size }, parts),
    );
  }

  const row = shared((model, depth) => {
    const { values, toOne, toMany } = shop[model];
    const kinds = [
      fc.oneof(
        ...values
          .filter(({ fn }) => fn)
          .map(({ name, takes }) => field(name, takes && { using: maybe(filter(takes, 1)) })),
      ),
    ];
    if (depth > 0) {
      for (const { name, model: target } of toOne) kinds.push(field(name, {}, row(target, depth - 1)));
      for (const { name, model: target } of toMany) {
        const numbers = [`${name}Count`, ...summed(shop[target]).map((column) => `${name}_${column.name}`)];
        kinds.push(
          fc.oneof(...numbers.map((number) => field(number, { filter: maybe(filter(target, 1), 4) }))),
          listings(name, target, depth - 1, filter(target, 1)),
        );
      }
    }
    return fc.array(fc.oneof(...kinds), { maxLength: 2 }).map((fields) => [leaf('id'), ...fields]);
  });

  const roots = Object.keys(shop).filter((model) => shop[model].isRoot);
  // A bias would keep to the first entries of each list.
  return fc.noBias(
    fc
      .oneof(...roots.map((model) => listings(`all${model}`, model, 2, filter(model, 2))))
      .map((root) => print(root)),
  );
}

const PAGE_INFO = {
  name: 'pageInfo',
  below: ['hasNextPage', 'hasPreviousPage', 'startCursor', 'endCursor'].map(leaf),
};

/** Fields with arguments get aliases. Each connection gets a variable of its alias's name, for a cursor. */
function print(root) {
  const variables = [];
  let aliases = 0;
  function printField({ name, args = {}, below = [] }) {
    const given = Object.entries(args).filter(([, value]) => value !== undefined);
    const printed = given.map(([key, value]) => `${key}: ${literal(value)}`);
    const alias = `${args.last ? 'back' : 'f'}${aliases++}`;
    if (args.first || args.last) {
      variables.push(`$${alias}: String`);
      printed.push(`${args.last ? 'before' : 'after'}: $${alias}`);
    }
    const head = printed.length > 0 ? `${alias}: ${name}(${printed.join(', ')})` : name;
    return below.length > 0 ? `${head} { ${below.map(printField).join(' ')} }` : head;
  }
  const body = printField(root);
  return `query ${variables.length > 0 ? `(${variables.join(', ')}) ` : ''}{ ${body} }`;
}

function literal(value) {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value === 'object')
    return `{${Object.entries(value)
      .map(([key, inner]) => `${key}: ${literal(inner)}`)
      .join(', ')}}`;
  const isEnum = /^[A-Z_]+$/.test(value);
  return isEnum ? value : JSON.stringify(value);
}

/** An operation's data, and its data once each connection has gone on from a cursor of its own. */
export async function answerOf(schema, source, context) {
  const cursors = {};
  async function run(variableValues) {
    const { data, errors } = await graphql({ schema, source, variableValues, contextValue: { ...context } });
    if (errors) throw errors[0].originalError ?? errors[0];
    return JSON.parse(JSON.stringify(data), (key, value) => {
      const cursor = key.startsWith('back') ? value.pageInfo.startCursor : value?.pageInfo?.endCursor;
      if (cursor) cursors[key] ??= cursor;
      // A cursor names its order, in which the schemas differ by what may be NULL.
      if (value?.pageInfo)
        return { ...value, pageInfo: { ...value.pageInfo, startCursor: !!cursor, endCursor: !!cursor } };
      // The databases round a mean differently.
      return typeof value === 'number' ? Number(value.toPrecision(12)) : value;
    });
  }
  const first = await run({});
  return Object.keys(cursors).length > 0 ? [first, await run({ ...cursors })] : [first];
}
