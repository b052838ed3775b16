import type { GraphQLArgument, GraphQLField, GraphQLType } from 'graphql';
import type { ParameterAt } from '../../support/parameters.js';
import { isRecord, type UnknownRecord } from '../../support/records.js';
import type { Path } from '../../support/refiner-error.js';
import { valueMarkOf } from '../../transport/field-mark.js';
import type { ReadInput } from '../../url/read-input.js';
import type { EnumNames } from '../enum-names.js';
import type { Field } from '../resources.js';
import { selectResult } from '../result-unions.js';
import { fieldsIn, OPTIONAL_PARTS } from '../summaries.js';
import type { Selection } from './read-selection.js';
import type { Asked, AskedSummaries } from './read-summaries.js';

/** Where a variable lies in the input that was read, and the way from there back to its URL parameters. */
interface Origin {
  readonly path: Path;
  readonly parameterAt: ParameterAt;
}

export interface Operation {
  /** Holds only names from the schema. A caller's values travel in `variables`. */
  readonly source: string;
  readonly variables: UnknownRecord;
  readonly origins: ReadonlyMap<string, Origin>;
}

/** What a request selects on a connection, beside its rows. */
export interface Beside {
  readonly pageFields: string;
  readonly summaries?: AskedSummaries;
}

export function writeOperation(root: Selection, enums: EnumNames, beside?: Beside): Operation {
  const declarations: string[] = [];
  const variables: Record<string, unknown> = {};
  const origins = new Map<string, Origin>();

  function writeArgument({ name, type }: GraphQLArgument, value: unknown, origin: Origin): string {
    const variable = `v${declarations.length}`;
    declarations.push(`$${variable}: ${String(type)}`);
    if (value !== undefined) variables[variable] = enums.toNames(value, type);
    origins.set(variable, origin);
    return `${name}: $${variable}`;
  }

  /** A field that shows a value gets the argument that its list has for it. */
  function writeScalar({ name, args, extensions, unions }: Field, list: ReadInput | undefined): string {
    const [value, using] = [valueMarkOf(extensions)?.name, list?.input.using];
    const argument = args.find((arg) => arg.name === 'using');
    const passed =
      list && value && argument && isRecord(using) && Object.hasOwn(using, value)
        ? `(${writeArgument(argument, using[value], { path: ['using', value], parameterAt: list.parameterAt })})`
        : '';
    return name + passed + selectResult(unions, '');
  }

  function writeArguments(
    field: GraphQLField<unknown, unknown>,
    args: ReadInput | undefined,
    isConnection = false,
  ): string {
    if (!args) return '';
    const written = field.args.flatMap((argument) => {
      const { name } = argument;
      const key = isConnection && name === 'first' && args.input.limit !== undefined ? 'limit' : name;
      // `filter` is always there, so that an error on this field leads back to its parameters.
      if (args.input[key] === undefined && name !== 'filter') return [];
      return [writeArgument(argument, args.input[key], { path: [key], parameterAt: args.parameterAt })];
    });
    return written.length > 0 ? `(${written.join(' ')})` : '';
  }

  function writeSummaries({ facets, totals }: Asked, parameterAt: ParameterAt): string {
    const written = facets.map((facet) => {
      const { field, input } = facet;
      const args = writeArguments(field, { input, parameterAt });
      const whole = writeWhole(
        field.type,
        input.bucketCount ? ['bucketCount'] : [],
        writeSummaries(facet, parameterAt),
      );
      return field.name + args + whole;
    });
    return `${enclose('facets', written)} ${enclose(
      'totals',
      totals.map(({ name, type }) => name + writeWhole(type)),
    )}`;
  }

  function writeBeside({ pageFields, summaries }: Beside): string {
    return summaries ? `${pageFields} ${writeSummaries(summaries, summaries.parameterAt)}` : pageFields;
  }

  function writeField(selection: Selection, extra?: Beside): string {
    const { shape, fields, includes } = selection;
    const isConnection = shape.refined?.shape === 'connection';
    const args = writeArguments(shape.field, selection.args, isConnection);
    // In the resource's order and not the caller's, so that equal requests share one cached document.
    const scalars = fields
      ? [...shape.fields.values()].filter((field) => fields.has(field))
      : shape.defaultFields;
    const relations = [...shape.includes.values()].flatMap((included) => includes.get(included) ?? []);
    const row = [
      ...scalars.map((scalar) => writeScalar(scalar, selection.args)),
      ...relations.map((included) => writeField(included)),
    ].join(' ');
    const selected = isConnection ? `nodes { ${row} } ${extra ? writeBeside(extra) : ''}` : row;
    return `${shape.field.name}${args} ${selectResult(shape.field.unions, `{ ${selected} }`)}`;
  }

  const field = writeField(root, beside);
  return {
    source: `query Rest(${declarations.join(' ')}) { ${field} }`,
    variables,
    origins,
  };
}

/** Selects all that a facet or a total has, but of the optional parts only the given ones. */
function writeWhole(type: GraphQLType, added: readonly string[] = [], inBuckets = ''): string {
  const fields = fieldsIn(type)
    .filter(({ name }) => !OPTIONAL_PARTS.includes(name))
    .map((field) => field.name + writeWhole(field.type, field.name === 'buckets' ? [inBuckets] : []));
  return enclose('', [...fields, ...added]);
}

function enclose(name: string, fields: readonly string[]): string {
  return fields.length > 0 ? `${name} { ${fields.join(' ')} }` : '';
}
