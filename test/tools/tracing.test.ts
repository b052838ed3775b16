// Runs docs/deploying/observing.md, and compares what it prints. The times and the database's plan are left out.
import { InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { parseQuery } from 'pothos-plugin-refiner/url';
import { expect, test } from 'vitest';
import { ADMIN, generatedBlog, openBlog } from '../support/blog.js';
import { blogValues } from '../support/blog-values.js';
import { runSample, sampleOf } from '../support/samples.js';

const PAGE = 'docs/deploying/observing.md';
const linesOf = (marker) => sampleOf(PAGE, marker).trim().split('\n');
const exporter = new InMemorySpanExporter();
const { provider } = await runSample(PAGE, 'PrismaInstrumentation', {
  spanProcessors: [new SimpleSpanProcessor(exporter)],
});
const { prisma, declare } = await openBlog(generatedBlog(80));
const { posts } = blogValues(declare({ sql: true }));

test('the spans', async () => {
  await provider.forceFlush();
  exporter.reset();
  await posts.paginate(prisma, parseQuery(posts, 'sort=-commentCount'), ADMIN);
  await provider.forceFlush();
  const spans = exporter.getFinishedSpans();
  const lines = spans
    .filter(({ name }) => name === 'prisma:client:db_query')
    .flatMap(({ name, parentSpanContext, attributes }) => [
      spans.find((span) => span.spanContext().spanId === parentSpanContext.spanId).name,
      `  ${name}${/^(?:.*\*\/ )?/.exec(attributes['db.query.text'])}SELECT …`,
    ]);
  expect(lines).toEqual(linesOf('db_query').map((line) => line.replace(/ +[\d.]+ ms */, '')));
});

test('the explanation', async () => {
  const printed = [];
  const console = { log: (text) => printed.push(...text.split('\n')) };
  await runSample(PAGE, 'databasePlans', { parseQuery, postRefiner: posts, prisma, context: ADMIN, console });
  const shown = linesOf('needs SQL.').filter((line) => !line.startsWith('…'));
  expect(printed.filter((line) => shown.includes(line))).toEqual(shown);
  expect(printed.join()).toContain('SCAN');
});
