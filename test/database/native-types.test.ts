import { readFileSync } from 'node:fs';
import { graphql } from 'graphql';
import { sql } from 'pothos-plugin-refiner/core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { literalOf, nativeTables } from '../natives/schema.mjs';
import { NATIVE_TYPES, NUMBERS, ROLES } from '../natives/types.mjs';
import { asking, delegateOf, forcedToSql } from '../support/asking.js';
import { openDatabase, provider } from '../support/database.js';
import { builderFor } from '../support/serve.js';

const db = await openDatabase('natives');
const { prisma } = db;
const { ids, walk } = asking(prisma);

// The judge: plain SQL.

const quoted = (text) =>
  provider === 'mysql' ? text.replace(/'[^']*'|"/g, (part) => part.replace(/^"/, '`')) : text;
const select = (text) => prisma.$queryRawUnsafe(quoted(text));
for (const statement of nativeTables(provider)) await prisma.$executeRawUnsafe(quoted(statement));
const numbers = async (text) => (await select(text)).map((row) => Number(Object.values(row)[0]));
const asText = (value) => `CAST(${value} AS ${provider === 'mysql' ? 'CHAR' : 'TEXT'})`;
const SIGNS = { eq: '=', lt: '<', gte: '>=' };
const same = (value) => value;

/** A table, or a `SELECT` that stands for one, with an `id` and a `value`. */
function judgeOf(table, seen = same) {
  return {
    where: (test) => numbers(`SELECT a.id FROM ${table} a WHERE ${test} ORDER BY a.id`),
    like(sign, ...others) {
      const test = `${seen('a.value')} ${sign} ${seen('b.value')}`;
      return this.where(`EXISTS (SELECT 1 FROM ${table} b WHERE b.id IN (${others}) AND ${test})`);
    },
    order: (direction) =>
      numbers(`SELECT id FROM ${table} a ORDER BY value IS NULL, value ${direction}, id ${direction}`),
    counts: (by = seen) => numbers(`SELECT COUNT(*) FROM ${table} a GROUP BY ${by('value')} ORDER BY 1 DESC`),
  };
}

// The library.

const timeZone = (context) => context.zone ?? 'UTC';

/** `definitions` are by model. Each refiner comes twice: as the library would serve it, and held to SQL. */
function start(definitions) {
  const refiners = db.refiners({ sql: true, timeZone });
  const declared = Object.entries(definitions).map(([model, own]) =>
    refiners.refiner(model, { definitions: own }),
  );
  return { refiners, declared, both: [declared[0], forcedToSql(declared[0])] };
}

/** Runs a query on a schema in which each model has an `id`, its `fields`, and a list by the model's name. */
async function ask({ refiners, declared }, fields, source) {
  const builder = builderFor(db, refiners);
  builder.queryType({});
  for (const refiner of declared) {
    const { model } = refiner;
    builder.prismaObject(model, { fields: (t) => ({ id: t.exposeInt('id'), ...fields[model]?.(t) }) });
    builder.queryField(model, (t) => t.refinedField({ refiner }));
  }
  const { data, errors } = await graphql({ schema: builder.toSchema(), source, contextValue: {} });
  if (errors) throw errors[0].originalError ?? errors[0];
  return JSON.parse(JSON.stringify(data));
}

const byId = (rows) => rows.toSorted((a, b) => a.id - b.id);
const shownBy = async (api, model) =>
  byId(
    (await ask(api, { [model]: (t) => ({ value: t.refinedValue('value') }) }, `{ ${model} { id value } }`))[
      model
    ],
  );
const readByPrisma = (model) => delegateOf(prisma, { model }).findMany({ orderBy: { id: 'asc' } });

/** One spelling for a value, whether Prisma, GraphQL or the judge gave it. */
function spelled(value, { scalar }) {
  if (value === null) return null;
  if (NUMBERS.includes(scalar)) return new db.Prisma.Decimal(String(value)).toString();
  if (scalar !== 'DateTime') return value;
  return new Date(/^\d\d:/.test(value) ? `1970-01-01T${value}Z` : value).toISOString();
}

// What each role must do.

/** Each row's value, as a caller was shown it, finds the rows that the database takes for equal, less or no less. */
async function expectFilters(refiners, rows, judge, operators) {
  const present = rows.filter(({ value }) => value !== null);
  const cases =
    present.length < rows.length ? [[{ isNull: true }, await judge.where('a.value IS NULL')]] : [];
  for (const { id, value } of present)
    for (const operator of operators)
      cases.push([{ [operator]: value }, await judge.like(SIGNS[operator], id)]);
  if (typeof present[0].value !== 'boolean') {
    const some = present.slice(1);
    const [operand, found] = [
      some.map((row) => row.value),
      await judge.like('=', ...some.map((row) => row.id)),
    ];
    const others = rows.map((row) => row.id).filter((id) => !found.includes(id));
    cases.push([{ in: operand }, found], [{ notIn: operand }, others]);
  }
  for (const refiner of refiners)
    for (const [value, expected] of cases)
      expect([refiner.name, value, await ids(refiner, { filter: { value } })]).toEqual([
        refiner.name,
        value,
        expected,
      ]);
}

async function expectWalks(refiners, judge) {
  for (const refiner of refiners)
    for (const direction of ['ASC', 'DESC']) {
      const [input, expected] = [{ sort: [{ value: direction }] }, await judge.order(direction)];
      expect(await walk(refiner, input, { size: 1 })).toEqual(expected);
      expect(await walk(refiner, input, { size: 2, backward: true })).toEqual(expected);
    }
}

/** Gives the buckets' counts, each of which is that of its list. */
async function countsOfBuckets(refiner, options = true, context = {}) {
  const { facets } = await refiner.facets(prisma, {}, context, { facets: { value: options } });
  for (const { value, count } of facets.value.buckets) {
    const filter = { value: value === null ? { isNull: true } : { eq: value } };
    expect([value, await refiner.count(prisma, { filter }, context)]).toEqual([value, count]);
  }
  return facets.value.buckets.map(({ count }) => count).sort((a, b) => b - a);
}

async function expectBuckets(refiner, judge, hasPeriods) {
  if (!hasPeriods) return expect(await countsOfBuckets(refiner)).toEqual(await judge.counts());
  const byDay = await judge.counts((value) => `SUBSTR(${asText(value)}, 1, 10)`);
  expect(await countsOfBuckets(refiner, { by: 'DAY' })).toEqual(byDay);
  const total = (counts) => counts.reduce((sum, count) => sum + count);
  for (const [zone, by] of [
    ['Europe/Berlin', 'DAY'],
    ['Europe/Berlin', 'YEAR'],
    ['America/New_York', 'MONTH'],
  ])
    expect(total(await countsOfBuckets(refiner, { by }, { zone }))).toBe(total(byDay));
}

const rightOr = (reason) => (error) => expect(error.message).toMatch(reason);
const isOrdered = (scalar) => [...NUMBERS, 'DateTime', 'Date'].includes(scalar);
const operatorsOf = (scalar) => (isOrdered(scalar) ? Object.keys(SIGNS) : ['eq']);
const isTime = ({ attribute = '' }) => /^Time(tz)?\(/.test(attribute);

function rolesOf(type) {
  const { name, scalar, seen, plain = same } = type;
  const [Row, Key] = [`${name}Row`, `${name}Key`];
  const judge = judgeOf(`"${Row}"`, seen);
  const hasPeriods = scalar === 'DateTime' && !isTime(type);
  const filter = { filter: true, ...(scalar === 'String' && { trim: false }) };
  const column = (options) => start({ [Row]: (r) => ({ value: r.column('value', options) }) });
  const aggregate = (fn) =>
    start({ [Row]: (r) => ({ value: r[fn]('owned.value', { ...filter, sort: true }) }) });
  const aggregated = (value) =>
    `(SELECT o.id, (SELECT ${value} FROM "${Row}" c WHERE c."ownerId" = o.id) AS value FROM "${Row}" o)`;
  const number = (r) => ({ id: r.column('id', { filter: true, sort: true }) });

  return {
    async filter() {
      const { both } = column(filter);
      await expectFilters(both, await readByPrisma(Row), judge, operatorsOf(scalar));
      for (const operand of type.between)
        for (const operator of operatorsOf(scalar)) {
          const literal = NUMBERS.includes(scalar) ? operand : `'${operand}'`;
          const expected = await judge.where(`${plain('a.value')} ${SIGNS[operator]} ${literal}`);
          for (const refiner of both) {
            const found = await ids(refiner, { filter: { value: { [operator]: operand } } }).catch(same);
            if (found.issues?.[0].code !== 'INVALID_VALUE')
              expect([operator, operand, found]).toEqual([operator, operand, expected]);
          }
        }
    },

    async key() {
      const api = start({ [Key]: (r) => ({ value: r.computed({ type: 'Int', sql: (c) => sql`${c.id}` }) }) });
      const expected = await numbers(`SELECT id FROM "${Key}" ORDER BY code`);
      for (const refiner of api.both) {
        expect(await ids(refiner, {})).toEqual(expected);
        expect(await walk(refiner, {}, { size: 1 })).toEqual(expected);
        expect(await walk(refiner, {}, { size: 2, backward: true })).toEqual(expected);
      }
      expect(await shownBy(api, Key)).toEqual(byId(expected.map((id) => ({ id, value: id }))));
    },

    async 'foreign key'() {
      const api = start({
        [Key]: (r) => ({
          ...number(r),
          rows: r.relation('rows', { filter: true }),
          value: r.count('rows', { filter: true, sort: true }),
        }),
        [Row]: (r) => ({ ...number(r), target: r.relation('target', { filter: true }) }),
      });
      const pairs = await select(
        `SELECT r.id AS r, k.id AS k FROM "${Row}" r LEFT JOIN "${Key}" k ON k.code = r.value ORDER BY r.id`,
      );
      const rows = pairs.map(({ r, k }) => ({ id: Number(r), target: k && { id: Number(k) } }));
      const keys = (await numbers(`SELECT id FROM "${Key}" ORDER BY id`)).map((id) => {
        const own = rows.filter(({ target }) => target?.id === id).map((row) => ({ id: row.id }));
        return { id, rows: own, count: own.length, value: own.length, page: { totalCount: own.length } };
      });
      const fields = {
        [Key]: (t) => ({
          rows: t.refinedRelation('rows'),
          count: t.refinedCount('rows'),
          value: t.refinedValue('value'),
          page: t.refinedRelatedConnection('rows'),
        }),
        [Row]: (t) => ({ target: t.refinedRelation('target', { nullable: true }) }),
      };
      const query = `{
        keys: ${Key}(sort: [{ id: ASC }]) { id rows { id } count value page { totalCount } }
        first: ${Key}(filter: { id: { eq: 1 } }) { id rows { id } count value page { totalCount } }
        rows: ${Row} { id target { id } }
        parents: ${Key}(filter: { rows: { some: { id: { eq: 2 } } } }) { id }
        children: ${Row}(filter: { target: { id: { eq: 1 } } }) { id }
      }`;
      expect(await ask(api, fields, query)).toEqual({
        keys,
        first: [keys[0]],
        rows,
        parents: [rows[1].target],
        children: keys[0].rows,
      });
    },

    async facet() {
      await expectBuckets(column({ ...filter, facet: true }).both[0], judge, hasPeriods);
      // Where operands are trimmed, a padded text's bucket also counts what it is trimmed to.
      if (scalar === 'String') await countsOfBuckets(column({ filter: true, facet: true }).both[0]);
      if (!isOrdered(scalar)) return;
      const { facets } = await column({ facet: 'range' }).both[0].facets(
        prisma,
        {},
        {},
        { facets: { value: true } },
      );
      const rows = await readByPrisma(Row);
      for (const [end, direction] of [
        ['min', 'ASC'],
        ['max', 'DESC'],
      ]) {
        const [id] = await judge.order(direction);
        expect(spelled(facets.value[end], type)).toBe(spelled(rows[id - 1].value, type));
      }
    },

    sort: async () => expectWalks(column({ sort: true }).both, judge),

    /** With the mean, and the list's totals. */
    async sum() {
      const isExact = scalar !== 'Float';
      const expectNumber = (shown, text, exactly) =>
        exactly || text === null || Number(text) === 0
          ? expect(spelled(shown, type)).toBe(spelled(text, type))
          : expect(shown / text).toBeCloseTo(1, type.values.includes('19.99') ? 6 : 12);
      const [sum, count] = [`SUM(${plain('value')})`, 'COUNT(value)'];
      const mean = `${provider === 'postgresql' ? `${sum}::numeric` : `${sum} * 1e0`} / NULLIF(${count}, 0)`;
      for (const [fn, value] of [
        ['sum', `COALESCE(${sum}, 0)`],
        ['avg', mean],
      ]) {
        const [api, table] = [aggregate(fn), aggregated(value)];
        const shown = await shownBy(api, Row);
        const expected = await select(`SELECT ${asText('value')} AS text FROM ${table} a ORDER BY id`);
        for (const [index, { text }] of expected.entries())
          expectNumber(shown[index].value, text, isExact && fn === 'sum');
        await expectWalks(api.declared, judgeOf(table));
        await expectFilters(api.declared, shown, judgeOf(table), ['eq']);
      }
      const { totals } = await column({ totals: true }).both[0].facets(prisma, {}, {}, { totals: ['value'] });
      const [whole] = await select(`SELECT ${asText(sum)} AS total, ${asText(mean)} AS mean FROM "${Row}"`);
      expectNumber(totals.value.sum, whole.total, isExact);
      expectNumber(totals.value.avg, whole.mean, false);
    },

    /** With the maximum. */
    async min() {
      for (const [fn, direction] of [
        ['min', 'ASC'],
        ['max', 'DESC'],
      ]) {
        const api = aggregate(fn);
        const table = `(SELECT o.id, (SELECT c.value FROM "${Row}" c WHERE c."ownerId" = o.id AND c.value IS NOT NULL ORDER BY c.value ${direction} LIMIT 1) AS value FROM "${Row}" o)`;
        const [shown, rows] = [await shownBy(api, Row), await readByPrisma(Row)];
        for (const { id, value } of shown) {
          const equals = await judge.where(`a.value = (SELECT value FROM ${table} m WHERE m.id = ${id})`);
          const spellings = equals.map((other) => spelled(rows[other - 1].value, type));
          expect(equals.length > 0 ? spellings : [null]).toContain(spelled(value, type));
        }
        await expectWalks(api.declared, judgeOf(table));
        await expectFilters(api.declared, shown, judgeOf(table, seen), operatorsOf(scalar));
      }
    },

    async computed() {
      const { computed = scalar, cast = '' } = type;
      const options = {
        type: computed,
        sql: (c) => sql`${c.value}${db.Prisma.raw(cast)}`,
        ...filter,
        sort: true,
        facet: true,
      };
      const api = start({ [Row]: (r) => ({ value: r.computed(options) }) });
      const shown = await shownBy(api, Row);
      const becomesText = computed === 'String' && !type.values.includes('ann');
      const texts = `(SELECT id, ${asText('value')} AS value FROM "${Row}")`;
      const expected = becomesText
        ? await select(`SELECT value FROM ${texts} a ORDER BY id`)
        : await readByPrisma(Row);
      const spell = ({ value }) => (becomesText ? value : spelled(value, type));
      expect(shown.map(spell)).toEqual(expected.map(spell));
      const own = becomesText ? judgeOf(texts) : judge;
      await expectFilters(api.declared, shown, own, operatorsOf(computed));
      await expectWalks(api.declared, own);
      await expectBuckets(api.declared[0], own, hasPeriods);
    },
  };
}

/** Two keys within one millisecond may be the server's error. Keys that are further apart are right. */
async function expectAlike({ name, alike: [near, far] }, check) {
  async function move(from, to) {
    await db.sql(`UPDATE "${name}Key" SET code = '${to}' WHERE code = '${from}'`);
    await db.sql(`UPDATE "${name}Row" SET value = '${to}' WHERE value = '${from}'`);
  }
  await check().catch(rightOr(/keys that Prisma reads alike/));
  await move(near, far);
  onTestFinished(() => move(far, near));
  await check();
}

const UNREADABLE =
  /The database holds|does not advance|Invalid time value|Invalid `.*` invocation|DecimalError/;

/** A value that Prisma cannot read may be the server's error. It is never the caller's, and never a wrong answer. */
async function expectStray(type, stray) {
  const { scalar } = type;
  const Row = `${type.name}Row`;
  await db.sql(
    `INSERT ${provider === 'mysql' ? 'IGNORE' : ''} INTO "${Row}" VALUES (99, ${literalOf(type, stray)}, NULL)`,
  );
  onTestFinished(() => db.sql(`DELETE FROM "${Row}" WHERE id = 99`));
  const { both } = start({
    [Row]: (r) => ({ value: r.column('value', { filter: true, sort: true, facet: true }) }),
  });
  const judge = judgeOf(`"${Row}"`, type.seen);

  if (/NaN|Infinity|e999/.test(stray)) {
    // As the manual says, neither an operand nor a cursor can name these.
    const { facets } = await both[0].facets(prisma, {}, {}, { facets: { value: true } });
    expect(facets.value.buckets.map(({ count }) => count)).toEqual(await judge.counts());
    for (const refiner of both)
      await expectWalks([refiner], judge).catch(rightOr(/^after: This is not a cursor/));
    return;
  }
  await expectBuckets(both[0], judge, scalar === 'DateTime' && !isTime(type)).catch(rightOr(UNREADABLE));
  // The manual lists a Boolean that holds 2 among the sorts that lose rows.
  if (scalar === 'Boolean') return;
  for (const refiner of both) await expectWalks([refiner], judge).catch(rightOr(UNREADABLE));
}

describe.each(NATIVE_TYPES[provider].map((type) => [type.label, type]))('%s', (_, type) => {
  const roles = rolesOf(type);
  for (const role of ROLES.filter((one) => !type.barred.includes(one))) {
    const reason = type.refused[role];
    // Only a start-up error begins with the refiner's name.
    const atStartUp = reason && new RegExp(`^Refiner ".*${reason.source}`, 's');
    if (reason) test(`is refused as ${role}`, () => expect(roles[role]()).rejects.toThrow(atStartUp));
    else if (type.alike && role.endsWith('key'))
      test(`is right as ${role}`, () => expectAlike(type, roles[role]));
    else test(`is right as ${role}`, roles[role]);
  }
  test.each(type.strays)('that holds %s gives no wrong answer', (stray) => expectStray(type, stray));
});

test.runIf(provider === 'postgresql')(
  'a timetz that is declared as a time is right where it holds UTC',
  async () => {
    const scope = () => ({ id: { in: [1, 6, 7] } });
    const refiner = db.refiners({ sql: true }).refiner('DateTimeTimetz3Row', {
      definitions: (r) => ({
        value: r.column('value', { native: 'time', filter: true, sort: true, facet: true }),
      }),
      scope,
    });
    const judge = judgeOf('(SELECT * FROM "DateTimeTimetz3Row" WHERE id IN (1, 6, 7))');
    await expectWalks([refiner, forcedToSql(refiner)], judge);
    await expectBuckets(refiner, judge, false);
  },
);

test('the manual’s table says what these types cannot be', () => {
  const label = { postgresql: 'PostgreSQL', mysql: 'MySQL', sqlite: 'SQLite' }[provider];
  const rows = readFileSync('docs/refiners/column-types.md', 'utf8').matchAll(
    new RegExp(`^\\| ${label} \\|(.*)\\|(.*)\\|$`, 'gm'),
  );
  const written = [...rows].flatMap(([, types, roles]) =>
    types.split(',').map((name) => `${name.trim().replaceAll('`', '')}: ${roles.trim()}`),
  );
  const tested = NATIVE_TYPES[provider].map(({ listed, refused, barred }) => {
    const roles = ROLES.filter((role) => role !== 'sum' && (refused[role] || barred.includes(role)));
    return `${listed}: ${roles.join(', ')}`;
  });
  expect(written.sort()).toEqual([...new Set(tested)].sort());
});
