// What the code samples in the docs and in JSDoc take as given.
import type * as Refiner from 'pothos-plugin-refiner';
import type * as Rest from 'pothos-plugin-refiner/rest';
import type * as Url from 'pothos-plugin-refiner/url';
import type * as Generated from '../../example/generated/postgresql/client/client.js';
import type * as Pothos from '../../example/generated/postgresql/pothos.js';
import type * as Example from '../../example/refiners.js';
import type * as Catalog from '../catalog/generated/postgresql/refiner.js';
import type * as Rentals from '../rentals/generated/postgresql/refiner.js';

type Any = Parameters<typeof Url.parseQuery>[0];

declare global {
  type PrismaTypes = Pothos.default;
  type Context = import('../../example/context.js').Context;
  const context: Context;
  const contextOf: (request: Request) => Context;
  const prisma: Generated.PrismaClient;
  const posts: Generated.Post[];
  const PrismaClient: typeof Generated.PrismaClient;
  const $Enums: typeof Generated.$Enums;
  const getDatamodel: typeof Pothos.getDatamodel;
  const refiners: Refiner.Refiners<{ PrismaTypes: PrismaTypes; Context: Context }>;
  const refiner: typeof refiners.refiner;
  /** For samples of column types that the blog lacks. */
  const shop: Refiner.Refiners<Catalog.GeneratedTypes>;
  /** For samples with a join table. */
  const rentals: Refiner.Refiners<Rentals.GeneratedTypes>;
  const postRefiner: typeof Example.postRefiner;
  const userRefiner: typeof Example.userRefiner;
  const rest: ReturnType<typeof Rest.createRestHandler>;
  const api: { requestListener: import('node:http').RequestListener };
  const connection: { host: string; port: number; user: string; database: string };
  const spanProcessors: import('@opentelemetry/sdk-trace-node').SpanProcessor[];
  const schema: import('graphql').GraphQLSchema;
  const builder: PothosSchemaTypes.SchemaBuilder<
    PothosSchemaTypes.ExtendDefaultTypes<{ PrismaTypes: PrismaTypes; Context: Context }>
  >;

  const SchemaBuilder: typeof import('@pothos/core').default;
  const PrismaPlugin: typeof import('@pothos/plugin-prisma').default;
  const RelayPlugin: typeof import('@pothos/plugin-relay').default;
  const RefinerPlugin: typeof Refiner.default;
  const createRefiners: typeof Refiner.createRefiners;
  const sql: typeof Refiner.sql;
  const withSchema: typeof Refiner.withSchema;
  const defineOperator: typeof Refiner.defineOperator;
  const extendSqlite: typeof Refiner.extendSqlite;
  const RefinerError: typeof Refiner.RefinerError;
  const parseQuery: typeof Url.parseQuery;
  const stringifyQuery: typeof Url.stringifyQuery;
  const queryState: typeof Url.queryState;
  const breakOnFailure: typeof Rest.breakOnFailure;
  const createRestHandler: typeof Rest.createRestHandler;

  type CompileOptions<R extends Any> = Refiner.CompileOptions<R>;
  type DefinitionBuilder<Types extends RefinerTypes, Model> = Refiner.DefinitionBuilder<Types, Model>;
  type FilterInput<R extends Any, Related extends Any = never> = Refiner.FilterInput<R, Related>;
  type Definition<Filter, Sort> = Refiner.Definition<Filter, Sort>;
  type RefinerLink<Name, Many> = Refiner.RefinerLink<Name, Many>;
  type CustomOperator<Spec, Given> = Refiner.CustomOperator<Spec, Given>;
  type SortInput<R extends Any> = Refiner.SortInput<R>;
  type RefinerInput<R extends Any> = Refiner.RefinerInput<R>;
  type RefinerOptions<Types extends RefinerTypes, Model, Own, All> = Refiner.RefinerOptions<
    Types,
    Model,
    Own,
    All
  >;
  type Refiners<Types extends RefinerTypes> = Refiner.Refiners<Types>;
  type CreateRefiners<Types extends RefinerTypes> = Refiner.CreateRefiners<Types>;
  type SqlOperator<Spec, Given> = Refiner.SqlOperator<Spec, Given>;
  type Bands<Value> = Refiner.Bands<Value>;
  type Buckets<Value> = Refiner.Buckets<Value>;
  type Statistics<Value> = Refiner.Statistics<Value>;
  type Page<Row> = Refiner.Page<Row>;
  type InMemoryQuery = Refiner.InMemoryQuery;
  type Explanation = Refiner.Explanation;
  type Limits = Refiner.Limits;
  type RefinerIssue = Refiner.RefinerIssue;
  type RefinerTypes = Refiner.RefinerTypes;
  type SortDirection = Refiner.SortDirection;
  type QueryParameter = Url.QueryParameter;
  type QueryState = Url.QueryState;
  type UrlOptions = Url.UrlOptions;
  type RestRowBody = Rest.RestRowBody;
  type RestBody = Rest.RestBody;
  type RestOptions = Rest.RestOptions;
  type RestResource = Rest.RestResource;
}
