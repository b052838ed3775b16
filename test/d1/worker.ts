import { PrismaD1 } from '@prisma/adapter-d1';
import { extendSqlite } from 'pothos-plugin-refiner';
import { createApp } from './app.js';
import { PrismaClient } from './generated/workerd/client/client.js';
import { getDatamodel } from './generated/workerd/pothos.js';
import { createRefiners } from './generated/workerd/refiner.js';

const apps = new Map();

export default {
  /** The header `setup` lists how the app is set up: `sql`, `provider` and `extended`. */
  async fetch(request, env) {
    const setup = request.headers.get('setup');
    const has = (word) => setup.split(' ').includes(word);
    const adapter = has('extended') ? extendSqlite(new PrismaD1(env.DB)) : new PrismaD1(env.DB);
    if (!apps.has(setup)) {
      const options = {
        sql: has('sql'),
        timeZone: 'Europe/Berlin',
        ...(has('provider') && { provider: adapter }),
      };
      apps.set(setup, createApp(createRefiners(options), getDatamodel(), options.sql));
    }
    const prisma = new PrismaClient({ adapter });
    try {
      return await apps.get(setup)(request, prisma);
    } finally {
      await prisma.$disconnect();
    }
  },
};
