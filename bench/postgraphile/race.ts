// Runs on Node 24, with both servers' schemas in one process. It prints the report's rows as JSON.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PrismaPg } from '@prisma/adapter-pg';
import { generateClient } from '../../scripts/generate-client.mjs';
import { operation, refinedSchema } from '../contenders.js';
import { duration, race, ratio } from '../measure.js';
import { TYPICAL_FILTER } from '../requests.js';

const [url, folder] = process.argv.slice(2);
const load = createRequire(join(folder, 'package.json'));

async function theirServer() {
  const pgl = load('postgraphile').postgraphile({
    extends: [
      load('postgraphile/presets/amber').PostGraphileAmberPreset,
      load('postgraphile-plugin-connection-filter').PostGraphileConnectionFilterPreset,
    ],
    // It would offer only the filters that an index serves.
    disablePlugins: ['PgIndexBehaviorsPlugin'],
    pgServices: [load('postgraphile/adaptors/pg').makePgService({ connectionString: url, pubsub: false })],
    schema: { connectionFilterRelations: true },
  });
  const { schema, resolvedPreset } = await pgl.getSchemaResult();
  const { execute, hookArgs } = load('postgraphile/grafast');
  return (source: string) => {
    const document = load('postgraphile/graphql').parse(source);
    return async (variableValues = {}) => {
      const { data, errors } = await execute(
        await hookArgs({ schema, document, variableValues, resolvedPreset, requestContext: {} }),
      );
      if (errors) throw errors[0];
      return data;
    };
  };
}

async function ourSchema({ isPrepared = false, relationJoins = false }) {
  const generated = join(folder, '..', relationJoins ? 'bench-joins' : 'bench-plain');
  generateClient({
    models: readFileSync('prisma/schema.prisma', 'utf8'),
    provider: 'postgresql',
    folder: generated,
    relationJoins,
  });
  const [{ PrismaClient }, { getDatamodel }, { createRefiners }] = await Promise.all(
    ['client/client.ts', 'pothos.ts', 'refiner.ts'].map((file) => import(join(generated, file))),
  );
  const statementNameGenerator = ({ sql }) => createHash('sha1').update(sql).digest('hex');
  const adapter = new PrismaPg({ connectionString: url }, isPrepared ? { statementNameGenerator } : {});
  const db = {
    provider: 'postgresql',
    prisma: new PrismaClient({ adapter }),
    datamodel: getDatamodel(),
    createRefiners,
  };
  return refinedSchema(db, { sql: true });
}

const theirs = await theirServer();
const schemas = {
  'As it comes': await ourSchema({}),
  'Prepared statements': await ourSchema({ isPrepared: true }),
  '`relationJoins`': await ourSchema({ relationJoins: true }),
  Both: await ourSchema({ isPrepared: true, relationJoins: true }),
};

const VISIBLE = { status: { notEqualTo: 'DRAFT' }, deletedAt: { isNull: true } };
const NEWEST = 'orderBy: [CREATED_AT_DESC, ROW_ID_DESC]';
const WORKS = {
  'Five conditions, one relation, 20 rows': {
    ours: [
      'query ($filter: PostFilterInput) { rows: posts(filter: $filter) { id title views author { name } } }',
      { filter: TYPICAL_FILTER },
    ],
    theirs: [
      `query ($filter: PostFilter) { rows: allPosts(filter: $filter, ${NEWEST}, first: 20) { nodes { id: rowId title views author: userByAuthorId { name } } } }`,
      {
        filter: {
          ...VISIBLE,
          views: { greaterThanOrEqualTo: 100 },
          rating: { greaterThanOrEqualTo: 2 },
          title: { includesInsensitive: 'number' },
          createdAt: { lessThan: TYPICAL_FILTER.createdAt.lt },
          userByAuthorId: { name: { startsWithInsensitive: 'Author' } },
        },
      },
    ],
  },
  '3 posts each for 20 authors': {
    ours: ['{ rows: users { name posts(limit: 3) { id title } } }', {}],
    theirs: [
      `query ($filter: PostFilter) { rows: allUsers(first: 20) { nodes { name posts: postsByAuthorId(filter: $filter, ${NEWEST}, first: 3) { nodes { id: rowId title } } } } }`,
      { filter: VISIBLE },
    ],
  },
};

const withoutNodes = (data: unknown): unknown =>
  JSON.parse(JSON.stringify(data), (_, value) => value?.nodes ?? value);
const rows: Record<string, string>[] = [];
for (const [work, sources] of Object.entries(WORKS)) {
  const bound =
    (run, [, variables]) =>
    () =>
      run(variables);
  const peer = bound(theirs(sources.theirs[0]), sources.theirs);
  const own = Object.entries(schemas).map(([name, schema]) => [
    name,
    bound(operation(schema, sources.ours[0]), sources.ours),
  ]);
  for (const [, run] of own) assert.deepEqual(withoutNodes(await run()), withoutNodes(await peer()));
  const times = await race({ peer, ...Object.fromEntries(own) }, { rounds: 600 });
  rows.push({
    Work: work,
    PostGraphile: duration(times.peer),
    ...Object.fromEntries(own.map(([name]) => [name, ratio(times[name], times.peer)])),
  });
}
process.stdout.write(JSON.stringify(rows), () => process.exit());
