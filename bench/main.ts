// npm run bench -- [part...] [--databases sqlite,postgresql,mysql] [--sizes 100000,1000000]
import { compiling } from './compiling.js';
import { openBlog } from './database.js';
import { largeSchema } from './large-schema.js';
import { progress, Report } from './measure.js';
import { readOptions } from './options.js';
import { children, paging } from './paging.js';
import { plans } from './plans.js';
import { requests } from './requests.js';

const AT_EVERY_SIZE = { paging, children };
const AT_FIRST_SIZE = { requests, plans };

const { wants, databases, sizes } = readOptions([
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
        await run(db, report);
      }
    } finally {
      await db.close();
    }
  }
}
if (wants('schema')) await largeSchema(report);
report.print();
