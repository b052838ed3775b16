// An app of one module format with a generated file of the other, so that the library loads twice. It uses main.ts's rows.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';

const [app, generated] = process.argv.slice(2);
const LOADERS = { module: (name) => import(name), commonjs: createRequire(import.meta.url) };
const load = LOADERS[app];

const { createRefiners } = await LOADERS[generated](`./${generated}/out/generated/refiner.js`);
const other = await LOADERS[generated]('pothos-plugin-refiner/core');
const { default: RefinerPlugin, RefinerError, sql } = await load('pothos-plugin-refiner');
const { createRestHandler } = await load('pothos-plugin-refiner/rest');
const { parseQuery } = await load('pothos-plugin-refiner/url');
const { default: SchemaBuilder } = await load('@pothos/core');
const { default: PrismaPlugin } = await load('@pothos/plugin-prisma');
const { default: RelayPlugin } = await load('@pothos/plugin-relay');
const { graphql } = await load('graphql');
const { prisma } = await load(`./${app}/out/db.js`);
const { Prisma } = await load(`./${app}/out/generated/client/client.js`);
const { getDatamodel } = await load(`./${app}/out/generated/pothos.js`);
assert.notEqual(other.RefinerError, RefinerError);

const refiners = createRefiners({ sql: true });
const both = { filter: true, sort: true };
const posts = refiners.refiner('Post', {
  definitions: (r) => ({
    views: r.column('views', both),
    shout: r.computed({ type: 'String', sql: (c) => sql`upper(${c.title})`, ...both }),
    twice: r.computed({
      type: 'Int',
      sql: (c) => Prisma.sql`${other.sql`${sql`${c.views}`} * 2`}`,
      ...both,
    }),
    closed: r.filter({
      operand: 'Boolean',
      where() {
        throw new RefinerError('Not today.');
      },
    }),
  }),
});

const builder = new SchemaBuilder({
  plugins: [PrismaPlugin, RelayPlugin, RefinerPlugin],
  prisma: { client: prisma, dmmf: getDatamodel() },
  refiner: { refiners },
});
builder.prismaObject('Post', { fields: (t) => ({ id: t.exposeInt('id'), shout: t.refinedValue('shout') }) });
builder.queryType({ fields: (t) => ({ posts: t.refinedConnection({ refiner: posts }) }) });
const schema = builder.toSchema();
const expected = [{ shout: '50% WOOL' }, { shout: '100% COTTON' }];
const QUERY = 'filter[shout][contains]=%25&sort=-twice';

const ask = async (args) =>
  JSON.parse(
    JSON.stringify(
      await graphql({ schema, source: `{ posts(${args}) { nodes { shout } } }`, contextValue: {} }),
    ),
  );
assert.deepEqual(await ask('filter: { shout: { contains: "%" } }, sort: { twice: DESC }'), {
  data: { posts: { nodes: expected } },
});
assert.equal((await ask('filter: { closed: true }')).errors[0].extensions.code, 'BAD_USER_INPUT');

const rest = createRestHandler({ schema, resources: { posts: { connection: 'posts', fields: ['shout'] } } });
const get = (query) => rest(new Request(`http://localhost/api/posts?${query}`));
assert.deepEqual((await (await get(QUERY)).json()).data, expected);
assert.equal((await get('filter[views]=many')).status, 400);

const read = async (query) =>
  (await posts.findMany(prisma, parseQuery(posts, query), {})).map(({ id }) => id);
assert.deepEqual(await read(QUERY), [2, 0]);
for (const parameter of ['filter[views]', 'filter[closed]']) {
  await assert.rejects(read(`${parameter}=true`), (error) => {
    assert.ok(error instanceof RefinerError && error instanceof other.RefinerError);
    assert.equal(error.issues[0].parameter, parameter);
    return true;
  });
}

await prisma.$disconnect();
console.log('ok');
