import SchemaBuilder from '@pothos/core';
import PrismaPlugin from '@pothos/plugin-prisma';
import RelayPlugin from '@pothos/plugin-relay';
import { createYoga } from 'graphql-yoga';
import RefinerPlugin from 'pothos-plugin-refiner';
import { createRestHandler } from 'pothos-plugin-refiner/rest';
import { stringifyQuery } from 'pothos-plugin-refiner/url';
import { expect } from 'vitest';
import { asking } from './asking.js';

export function builderFor({ prisma, datamodel }, refiners, { plugins = [], refiner = {}, ...options } = {}) {
  return new SchemaBuilder({
    plugins: [...plugins, PrismaPlugin, RelayPlugin, RefinerPlugin],
    prisma: { client: prisma, dmmf: datamodel },
    refiner: { refiners, ...refiner },
    ...options,
  });
}

/** Sends operations through Yoga, which masks errors as it does in production. */
export function graphqlClient(schema) {
  const yoga = createYoga({ schema, logging: false, context: ({ request }) => viewerOf(request) });
  return async (query, variables = {}, viewer = {}) => {
    const headers = { 'content-type': 'application/json', viewer: JSON.stringify(viewer) };
    return (
      await yoga.fetch('http://localhost/graphql', {
        method: 'POST',
        headers,
        body: JSON.stringify({ query, variables }),
      })
    ).json();
  };
}

export function restClient(options) {
  const handler = createRestHandler({ context: viewerOf, onError() {}, ...options });
  return async (path, viewer = {}, init = {}) => {
    const response = await handler(
      new Request(`http://localhost${path}`, { headers: { viewer: JSON.stringify(viewer) }, ...init }),
    );
    const text = await response.text();
    return { status: response.status, headers: response.headers, text, body: text && JSON.parse(text) };
  };
}

const viewerOf = (request) => JSON.parse(request.headers.get('viewer') ?? '{}');

/** Serves one refiner, to ask the same of it through the core, GraphQL and a URL. */
export function serve(db, refiners, refiner, fieldOptions = {}) {
  const builder = builderFor(db, refiners);
  builder.prismaObject(refiner.model, {
    fields: (t) => ({ id: t.string({ resolve: (row) => String(row.id ?? `${row.productId}:${row.site}`) }) }),
  });
  builder.queryType({ fields: (t) => ({ rows: t.refinedConnection({ refiner, ...fieldOptions }) }) });
  const schema = builder.toSchema();
  const graphql = graphqlClient(schema);
  const rest = restClient({ schema, resources: { rows: { connection: 'rows', fields: ['id'] } } });
  const idsIn = (rows) => rows.map(({ id }) => (/^\d{1,15}$/.test(id) ? Number(id) : id));

  function viaGraphQL(input, viewer) {
    const args = schema
      .getQueryType()
      .getFields()
      .rows.args.filter(({ name }) => name in input);
    const declared = args.map(({ name, type }) => `$${name}: ${type}`).join();
    return graphql(
      `query ${declared && `(${declared})`} { rows(first: 100 ${args.map(({ name }) => `${name}: $${name}`)}) { nodes { id } } }`,
      input,
      viewer,
    );
  }
  const viaUrl = (input, viewer) => rest(`/api/rows?${stringifyQuery({ ...input, first: 100 })}`, viewer);

  return {
    schema,
    graphql,
    rest,
    openApi: async () => (await rest('/api/openapi.json')).body,
    url: async (query, viewer = {}) => {
      const { body, text } = await rest(`/api/rows?${query}`, viewer);
      expect(body.data, text).toBeDefined();
      return idsIn(body.data);
    },
    /** The ids for an input, which must be the same by all three ways. */
    async ids(input, viewer = {}) {
      const [{ data, errors }, { body, text }] = [
        await viaGraphQL(input, viewer),
        await viaUrl(input, viewer),
      ];
      expect(errors).toBeUndefined();
      expect(body.data, text).toEqual(data.rows.nodes);
      const options = await fieldOptions.refine?.({}, viewer);
      expect((await asking(db.prisma).ids(refiner, input, viewer, options)).map(String).length).toBe(
        body.data.length,
      );
      return idsIn(body.data);
    },
    /** The first problem with an input, which must be the same through GraphQL and a URL. */
    async refusal(input, viewer = {}) {
      const [{ errors }, { status, body }] = [await viaGraphQL(input, viewer), await viaUrl(input, viewer)];
      const { code, issues } = errors[0].extensions;
      expect([status, body.errors[0].code]).toEqual([code === 'FORBIDDEN' ? 403 : 400, issues[0].code]);
      return { ...issues[0], parameter: body.errors[0].parameter };
    },
  };
}
