// npm run load -- [part...] [--databases sqlite,postgresql,mysql]
// Every part talks to servers on loopback only, and ends by itself.
import { progress, Report } from '../measure.js';
import { readOptions } from '../options.js';
import { answers } from './answers.js';
import { costly } from './costly.js';
import { outage } from './outage.js';
import { oversized } from './oversized.js';
import { pooled, soak } from './soak.js';

const PARTS = { soak, pooled, outage, oversized, answers, costly };

const { wants, databases } = readOptions(Object.keys(PARTS));
const report = new Report();
try {
  for (const [name, run] of Object.entries(PARTS).filter(([part]) => wants(part))) {
    progress(name);
    await run(report, databases);
  }
} finally {
  report.print();
}
