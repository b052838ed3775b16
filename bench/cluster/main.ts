// npm run cluster -- [part...]
// Starts PostgreSQL servers of its own on loopback, compares their answers with one plain database's, and stops them.
import { progress, Report } from '../measure.js';
import { readOptions } from '../options.js';
import { replica } from './replica.js';
import { Servers } from './servers.js';
import { shards } from './shards.js';

const PARTS = { replica, shards };

const { wants } = readOptions(Object.keys(PARTS));
const report = new Report();
try {
  for (const [name, run] of Object.entries(PARTS).filter(([part]) => wants(part))) {
    progress(name);
    const servers = new Servers();
    const interrupt = () => servers.remove().finally(() => process.exit(130));
    process.once('SIGINT', interrupt);
    await run(report, servers).finally(() => servers.remove());
    process.off('SIGINT', interrupt);
  }
} finally {
  report.print();
}
