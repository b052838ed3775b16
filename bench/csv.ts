import assert from 'node:assert/strict';
import SchemaBuilder from '@pothos/core';
import PrismaPlugin from '@pothos/plugin-prisma';
import RelayPlugin from '@pothos/plugin-relay';
import RefinerPlugin from 'pothos-plugin-refiner';
import { createRestHandler } from 'pothos-plugin-refiner/rest';
import { declareRefiners } from './contenders.js';
import type { BenchDatabase } from './database.js';
import { duration, type Report, race, ratio } from './measure.js';

const SAMPLES = 4;
const FIELDS = ['id', 'title', 'status', 'featured', 'views', 'rating', 'createdAt'];
const NEWLINE = 10;

export async function csv(db: BenchDatabase, report: Report): Promise<void> {
  const { refiners, posts } = declareRefiners(db, { sql: true });
  const input = { filter: { trashed: 'WITH' } };
  const total = await posts.count(db.prisma, input, {});
  const builder = new SchemaBuilder({
    plugins: [PrismaPlugin, RelayPlugin, RefinerPlugin],
    prisma: { client: db.prisma, dmmf: db.datamodel },
    refiner: { refiners },
  });
  builder.prismaObject('Post', {
    fields: (t) => ({
      id: t.exposeInt('id'),
      title: t.exposeString('title'),
      status: t.exposeString('status'),
      featured: t.exposeBoolean('featured'),
      views: t.exposeInt('views'),
      rating: t.exposeInt('rating'),
      createdAt: t.string({ resolve: (post) => post.createdAt.toISOString() }),
    }),
  });
  builder.queryType({ fields: (t) => ({ posts: t.refinedConnection({ refiner: posts }) }) });
  const rest = createRestHandler({
    schema: builder.toSchema(),
    resources: { posts: { connection: 'posts', fields: FIELDS, csv: { maxRows: total } } },
  });

  async function download(atSample = () => {}): Promise<void> {
    const { body } = await rest(new Request('http://localhost/api/posts.csv?filter[trashed]=WITH'));
    let [rows, samples] = [-1, 0];
    for await (const chunk of body) {
      for (let at = chunk.indexOf(NEWLINE); at >= 0; at = chunk.indexOf(NEWLINE, at + 1)) rows++;
      for (; rows >= ((samples + 1) * total) / SAMPLES; samples++) atSample();
    }
    assert.equal(rows, total);
  }
  async function iterate(): Promise<void> {
    let rows = 0;
    for await (const _row of posts.iterate(db.prisma, input, {})) rows++;
    assert.equal(rows, total);
  }

  const heaps: number[] = [];
  await download(() => {
    globalThis.gc?.();
    heaps.push(Math.round(process.memoryUsage().heapUsed / 2 ** 20));
  });
  const times = await race({ download, iterate }, { rounds: 3, warmUp: 0 });
  report.add('Every visible row, as a CSV file of seven columns', {
    Database: db.label,
    Rows: total.toLocaleString('en'),
    Time: duration(times.download),
    'Against `iterate`': ratio(times.download, times.iterate),
    'Live heap at each quarter, MiB': heaps.join(', '),
  });
}
