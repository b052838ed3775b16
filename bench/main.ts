// npm run bench -- [part...] [--databases sqlite,postgresql,mysql] [--sizes 100000,1000000] [--baseline checkout]
import { aggregates } from './aggregates.js';
import { compiling } from './compiling.js';
import { openBlog } from './database.js';
import { everyRow } from './every-row.js';
import { facets } from './facets.js';
import { hops } from './hops.js';
import { largeSchema } from './large-schema.js';
import { progress, Report } from './measure.js';
import { readOptions } from './options.js';
import { children, paging } from './paging.js';
import { plans } from './plans.js';
import { postgraphile } from './postgraphile/main.js';
import { requests } from './requests.js';

const AT_EVERY_SIZE = { paging, children, aggregates, facets, everyRow };
const AT_FIRST_SIZE = { requests, plans, hops, postgraphile };

const { wants, databases, sizes, baseline } = readOptions([
  'compiling',
  'schema',
  ...Object.keys({ ...AT_EVERY_SIZE, ...AT_FIRST_SIZE }),
]);
const report = new Report();

if (wants('compiling')) {
  progress('compiling');
  await compiling(report);
}
for (const provider of databases) {
  for (const size of sizes) {
    const parts = Object.entries({ ...AT_EVERY_SIZE, ...(size === sizes[0] && AT_FIRST_SIZE) }).filter(
      ([name]) => wants(name),
    );
    if (parts.length === 0) continue;
    const db = await openBlog(provider, size);
    try {
      for (const [name, run] of parts) {
        progress(`${db.label}: ${name}`);
        await run(db, report, { baseline });
      }
    } finally {
      await db.close();
    }
  }
}
if (wants('schema')) await largeSchema(report);
report.print();
