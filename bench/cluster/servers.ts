import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { migrate } from '../../prisma/migrate.js';
import { PrismaClient } from '../../test/tenants/generated/postgresql/client/client.js';
import { addAllTenants } from '../../test/tenants/rows.js';
import { ownPostgres } from '../load/own-servers.js';

export type Server = Awaited<ReturnType<typeof ownPostgres>>;
export type Database = Awaited<ReturnType<Servers['connect']>>;

/** The servers and the connections of one part, which end together. */
export class Servers {
  readonly #endings: (() => Promise<unknown>)[] = [];

  atEnd(ending: () => Promise<unknown>): void {
    this.#endings.push(ending);
  }

  async start({ replicaOf = '', settings = {} } = {}): Promise<Server> {
    const server = await ownPostgres({ replicaOf, settings: { fsync: 'off', jit: 'off', ...settings } });
    this.atEnd(server.remove);
    await server.start();
    return server;
  }

  async connect(server: Server, name: string) {
    const url = new URL(name, server.url).href;
    const prisma = new PrismaClient({ adapter: new PrismaPg({ connectionString: url }) });
    // Unlike Prisma, this takes several statements at once. A crash that a part causes ends its connections.
    const pool = new pg.Pool({ connectionString: url, max: 1 }).on('error', () => {});
    this.atEnd(() => Promise.all([prisma.$disconnect(), pool.end()]));
    return { url, prisma, sql: (text: string) => pool.query(text) };
  }

  /** A database with the shop's tables, and no rows. */
  async emptyShop(server: Server, name = 'shop'): Promise<Database> {
    await (await this.connect(server, 'postgres')).sql(`CREATE DATABASE ${name}`);
    const database = await this.connect(server, name);
    await migrate(database.prisma, 'test/tenants/migrations/postgresql');
    return database;
  }

  async shop(server: Server, name?: string): Promise<Database> {
    return addAllTenants(await this.emptyShop(server, name));
  }

  async remove(): Promise<void> {
    for (const ending of this.#endings.splice(0).reverse()) await ending().catch(console.error);
  }
}
