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
        // Prisma's adapters take the session to be in UTC. PgBouncer keeps this setting for each client.
        onConnect: (client) => client.query("SET TIME ZONE 'UTC'"),
      });
    }
    case 'mysql': {
      const { PrismaMariaDb } = await import('@prisma/adapter-mariadb');
      // The two name this setting differently, and each runs only the comment that is meant for it.
      const timeout = `/*!50708 max_execution_time = ${timeoutSeconds * 1000} */ /*M! max_statement_time = ${timeoutSeconds} */`;
      const { hostname: host, port, username, password, pathname, searchParams } = new URL(url);
      const [user, secret, database] = [username, password, pathname.slice(1)].map(decodeURIComponent);
      return new PrismaMariaDb({
        host,
        port: Number(port || 3306),
        user,
        password: secret,
        database,
        initSql: `SET time_zone = '+00:00', ${timeout}`,
        ...Object.fromEntries(searchParams),
      });
    }
  }
}
