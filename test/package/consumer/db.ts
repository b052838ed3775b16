import { PrismaLibSql } from '@prisma/adapter-libsql';
import { extendSqlite } from 'pothos-plugin-refiner';
import { PrismaClient } from './generated/client/client.js';

export const adapter = extendSqlite(new PrismaLibSql({ url: 'file:consumer.db' }));
export const prisma = new PrismaClient({ adapter });
