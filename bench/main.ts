// npm run bench -- [part...] [--databases sqlite,postgresql,mysql] [--sizes 100000,1000000] [--baseline checkout]
import { aggregates } from './aggregates.js';
import { againstBaseline } from './baseline.js';
import { compiling } from './compiling.js';
import { csv } from './csv.js';
import { openBlog } from './database.js';
import { everyRow } from './every-row.js';
import { facets } from './facets.js';
import { hops } from './hops.js';
import { largeSchema } from './large-schema.js';
import { loading } from './loading.js';
import { progress, Report } from './measure.js';
import { readOptions } from './options.js';
import { children, paging } from './paging.js';
import { plans } from './plans.js';
import { postgraphile } from './postgraphile/main.js';
import { requests } from './requests.js';
import { openShop } from './shop/database.js';
import { manyTags } from './shop/many-tags.js';
import { reports } from './shop/reports.js';
import { oneTenant } from './shop/tenant.js';
import { wholeTable } from './shop/whole-table.js';

const AT_EVERY_SIZE = { paging, children, aggregates, facets, everyRow, csv };
const AT_FIRST_SIZE = { requests, plans, hops, postgraphile, baseline: againstBaseline };
/** By how many tenants the shop has. */
const ON_THE_SHOP = { 1000: { tenants: oneTenant, tags: manyTags }, 200: { wholeTable, reports } };

const { wants, databases, sizes, baseline } = readOptions([
  'compiling',
  'loading',
  'schema',
  ...Object.keys({ ...AT_EVERY_SIZE, ...AT_FIRST_SIZE }),
  ...Object.values(ON_THE_SHOP).flatMap(Object.keys),
]);
const report = new Report();

if (wants('compiling')) {
  progress('compiling');
  await compiling(report);
}
if (wants('loading')) await loading(report, baseline);

async function runParts(
  all: object,
  open: () => Promise<{ label: string; close(): Promise<void> }>,
): Promise<void> {
  const parts = Object.entries(all).filter(([name]) => wants(name));
  if (parts.length === 0) return;
  const db = await open();
  try {
    for (const [name, run] of parts) {
      progress(`${db.label}: ${name}`);
      await run(db, report, { baseline });
    }
  } finally {
    await db.close();
  }
}

for (const provider of databases) {
  for (const size of sizes)
    await runParts({ ...AT_EVERY_SIZE, ...(size === sizes[0] && AT_FIRST_SIZE) }, () =>
      openBlog(provider, size),
    );
  for (const [tenants, parts] of Object.entries(ON_THE_SHOP))
    await runParts(parts, () => openShop(provider, Number(tenants)));
}
if (wants('schema')) await largeSchema(report);
report.print();
