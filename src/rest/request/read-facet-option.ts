import { type GraphQLInputType, getNamedType, isEnumType, isInputObjectType } from 'graphql';
import { boolean, enumType } from '../../core/operand/choices.js';
import { looseName, quote, unknownName } from '../../support/names.js';
import { nest } from '../../support/records.js';
import { growTree } from '../../url/parameter-tree.js';
import { onlyValue, type Reading, readOperand } from '../../url/read-operand.js';
import { countIn } from '../../url/read-paging.js';
import { directionIn, type WrittenTerm, writtenTerms } from '../../url/read-sort.js';
import { isBlank, type Parameter, reportParameter } from '../../url/route-parameters.js';
import { argumentOf, edgeTypeOf, periodsOf, type SummaryField } from '../summaries.js';

/** Reports a name that it does not find. */
type FindTotal = (name: string, written: string) => SummaryField | undefined;

/** One option of a facet as GraphQL carries it, or undefined if it is blank or refused. */
export function readFacetOption(
  facet: SummaryField,
  option: string,
  parameters: readonly Parameter[],
  findTotal: FindTotal,
  reading: Reading,
): unknown {
  const branch = growTree(parameters);
  switch (option) {
    case 'by':
      return readOperand(enumType('Period', periodsOf(facet)), branch, reading);
    case 'edges':
      return readOperand({ kind: 'list', of: edgeTypeOf(facet) }, { ...branch, segment: option }, reading);
    case 'limit':
      return onlyValue(
        parameters.flatMap((parameter) => readLimit(parameter, reading) ?? []),
        branch,
        reading,
      );
    case 'sort': {
      const terms = writtenTerms(parameters, reading.spelling).flatMap(
        (term) => readTerm(argumentOf(facet, 'sort')?.type, term, findTotal, reading) ?? [],
      );
      return terms.length > 0 ? terms : undefined;
    }
    default:
      return readOperand(boolean, branch, reading);
  }
}

function readLimit({ value, written }: Parameter, reading: Reading): number | undefined {
  const limit = isBlank(value) ? undefined : countIn({ text: value.trim(), written }, 0, reading);
  const { maxBuckets } = reading.inspection.limits;
  // Checked here too, since a number past 32 bits would not get through GraphQL to be refused there.
  if (limit === undefined || limit <= maxBuckets) return limit;
  return reportParameter(
    reading.inspection,
    'LIMIT_EXCEEDED',
    written,
    `It is more than the limit of ${maxBuckets} buckets.`,
  );
}

/** Follows `totals.views.sum` through the input type of the facet's `sort`. */
function readTerm(
  sortType: GraphQLInputType | undefined,
  { path, direction, written }: WrittenTerm,
  findTotal: FindTotal,
  { inspection }: Reading,
): unknown {
  const refuse = (message: string): undefined =>
    reportParameter(inspection, 'INVALID_VALUE', written, message);
  const names: string[] = [];
  let type = getNamedType(sortType);
  for (const segment of path) {
    if (inspection.stopped) return undefined;
    if (!isInputObjectType(type))
      return refuse(`Expected nothing after "${names.join('.')}", and no ${quote(segment)}.`);
    // The schema's own list of totals would name the guarded ones.
    if (names.join() === 'totals' && !findTotal(segment, written)) return undefined;
    const fields = type.getFields();
    const field = Object.values(fields).find(({ name }) => looseName(name) === looseName(segment));
    if (!field)
      return reportParameter(
        inspection,
        'UNKNOWN_NAME',
        written,
        unknownName('sort', segment, Object.keys(fields)),
      );
    names.push(field.name);
    type = getNamedType(field.type);
  }

  if (isBlank(direction)) return undefined;
  if (!isEnumType(type)) return refuse(`"${names.join('.')}" is not whole. Write totals.<name>.<statistic>.`);
  const known = type.getValues().map(({ name }) => name);
  return known.includes(directionIn(direction))
    ? nest(names, directionIn(direction))
    : refuse(`Expected one of ${known.join(', ')}, not ${quote(direction)}.`);
}
