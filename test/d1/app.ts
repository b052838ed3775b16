import SchemaBuilder from '@pothos/core';
import PrismaPlugin from '@pothos/plugin-prisma';
import RelayPlugin from '@pothos/plugin-relay';
import { graphql } from 'graphql';
import RefinerPlugin, { sql } from 'pothos-plugin-refiner';
import { createRestHandler } from 'pothos-plugin-refiner/rest';

const both = { filter: true, sort: true };
const all = { ...both, facet: true };
const scope = ({ tenantId }) => ({ tenantId });

const authorsInSql = (r) => ({
  lastNoteAt: r.max('notes.createdAt', both),
  firstTitle: r.min('notes.title', both),
  noteCount: r.count('notes', all),
  meanRating: r.avg('notes.rating', both),
  spent: r.sum('notes.price', both),
  topSerial: r.max('notes.serial', both),
});

const notesInSql = (r) => ({
  createdAt: r.column('createdAt', all),
  author: r.relation('author', { ...both, facet: { value: 'id', label: 'name' } }),
  plain: r.search(['title', 'body'], { ignoreAccents: true }),
  folded: r.column('title', { ...both, ignoreCase: true }),
  shout: r.computed({ type: 'String', sql: (c) => sql`upper(${c.title})`, ...all }),
  dueAt: r.computed({ type: 'DateTime', sql: (c) => sql`datetime(${c.createdAt}, '+1 day')`, ...both }),
  late: r.computed({ type: 'Boolean', sql: (c) => sql`${c.serial} > ${2n ** 53n + 2n}`, ...all }),
  serialFlags: r.flags('serial', { flags: { LOW: 1n, HIGH: 2n ** 53n } }),
});

/** The same API wherever it runs. It has no client until a request brings one. */
export function createSchema(refiners, datamodel, usesSql) {
  const authors = refiners.refiner('Author', {
    scope,
    definitions: (r) => ({
      id: r.column('id', both),
      name: r.column('name', both),
      notes: r.relation('notes', { filter: true }),
      ...(usesSql && authorsInSql(r)),
    }),
  });
  const notes = refiners.refiner('Note', {
    scope,
    definitions: (r) => ({
      id: r.column('id', both),
      title: r.column('title', { sort: true, facet: true, filter: ['eq', 'contains', 'like', 'notLike'] }),
      body: r.column('body', { filter: ['like', 'notLike', 'startsWith', 'endsWith'] }),
      mood: r.column('mood', all),
      pinned: r.column('pinned', all),
      rating: r.column('rating', { ...both, facet: 'range', totals: true }),
      price: r.column('price', { ...both, facet: 'range', totals: true }),
      serial: r.column('serial', { ...both, facet: 'range' }),
      token: r.column('token', { filter: true }),
      colour: r.json('meta', { path: ['colour'], type: 'String' }),
      createdAt: r.column('createdAt', both),
      author: r.relation('author', { filter: true }),
      search: r.search(['title', 'body']),
      ...(usesSql && notesInSql(r)),
    }),
  });

  const builder = new SchemaBuilder({
    plugins: [PrismaPlugin, RelayPlugin, RefinerPlugin],
    prisma: { client: ({ prisma }) => prisma, dmmf: datamodel },
    refiner: { refiners },
  });
  const valueFields = (t, names) =>
    Object.fromEntries(usesSql ? names.map((name) => [name, t.refinedValue(name)]) : []);
  builder.prismaObject('Author', {
    fields: (t) => ({
      id: t.exposeInt('id'),
      name: t.exposeString('name'),
      notes: t.refinedRelatedConnection('notes'),
      count: t.refinedCount('notes'),
      ...valueFields(t, ['lastNoteAt', 'firstTitle', 'meanRating', 'spent', 'topSerial']),
    }),
  });
  builder.prismaObject('Note', {
    fields: (t) => ({
      id: t.exposeInt('id'),
      title: t.exposeString('title'),
      author: t.refinedRelation('author', { nullable: true }),
      ...valueFields(t, ['shout', 'dueAt', 'late']),
    }),
  });
  builder.queryType({
    fields: (t) => ({
      authors: t.refinedConnection({ refiner: authors }),
      notes: t.refinedConnection({ refiner: notes }),
    }),
  });
  return builder.toSchema();
}

export function createApp(refiners, datamodel, usesSql) {
  const schema = createSchema(refiners, datamodel, usesSql);
  return async (request, prisma) => {
    const context = { prisma, tenantId: 1 };
    if (request.method === 'POST')
      return Response.json(await graphql({ schema, ...(await request.json()), contextValue: context }));
    const resources = { notes: { connection: 'notes', fields: ['id', 'title'] } };
    return createRestHandler({ schema, resources, context: () => context })(request);
  };
}
