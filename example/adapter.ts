import { extendSqlite } from 'pothos-plugin-refiner/core';
import { providerOf } from '../scripts/providers.mjs';

/** The driver adapter for a database URL. Only the driver that is needed gets loaded. */
export async function adapterFor(url: string, timeoutSeconds = 30) {
  switch (providerOf(url)) {
    case 'sqlite': {
      const { PrismaLibSql } = await import('@prisma/adapter-libsql');
      return extendSqlite(new PrismaLibSql({ url }));
    }
    case 'postgresql': {
      const { PrismaPg } = await import('@prisma/adapter-pg');
      return new PrismaPg({
        connectionString: url,
        statement_timeout: timeoutSeconds * 1000,
        connectionTimeoutMillis: 10_000,
      });
    }
    case 'mysql': {
      const { PrismaMariaDb } = await import('@prisma/adapter-mariadb');
      return new PrismaMariaDb(url);
    }
  }
}
