import { boolean, enumType } from '../core/operand/choices.js';
import { looseName, unknownName } from '../support/names.js';
import type { ParameterAt } from '../support/parameters.js';
import type { SummaryKey } from '../url/options.js';
import { onlyValue, type Reading, readValues } from '../url/read-operand.js';
import { countIn } from '../url/read-paging.js';
import { isBlank, namesIn, type Parameter, type Routed, reportParameter } from '../url/route-parameters.js';
import { namedSegments } from './read-selection.js';
import type { Resource } from './resources.js';
import { optionsOf, periodsOf, type SummaryField } from './summaries.js';

export interface AskedFacet {
  readonly field: SummaryField;
  /** The arguments of that field. */
  readonly input: Record<string, unknown>;
  /** Of each bucket. */
  readonly totals: readonly SummaryField[];
}

/** In the schema's order and not the caller's, so that equal requests share one cached document. */
export interface AskedSummaries {
  readonly facets: readonly AskedFacet[];
  readonly totals: readonly SummaryField[];
  readonly parameterAt: ParameterAt;
}

/** Reads `facets=status,createdAt:month`, `facets[tags][limit]=5` and `totals=views`. */
export function readSummaries(
  { rules, summaries }: Resource,
  routed: Routed,
  reading: Reading,
): AskedSummaries {
  const { inspection, spelling } = reading;
  /** What is asked for, by its path in a refusal, and the first parameter that asks. */
  const asked = new Map<string, string>();
  const inputs = new Map<SummaryField, Record<string, unknown>>();
  const ask = (path: string, { written }: Parameter): void =>
    void asked.set(path, asked.get(path) ?? written);

  function find(key: SummaryKey, name: string, { written }: Parameter): SummaryField | undefined {
    const field = summaries[key].find((known) => looseName(known.name) === looseName(name));
    if (field || inspection.stopped) return field;
    const served = [...rules[key].byName].filter(([known]) =>
      summaries[key].some((one) => one.name === known),
    );
    return inspection.forParameter(written, () =>
      inspection.reportUnknown(rules, { ...rules[key], byName: new Map(served) }, name, []),
    );
  }

  function readTotals(path: string, parameter: Parameter): void {
    for (const name of namesIn(parameter, spelling)) {
      const total = find('totals', name, parameter);
      if (total) ask(`${path}.${total.name}`, parameter);
    }
  }

  /** An option asks for its facet too, unless it is blank. */
  function readOption(facet: SummaryField, name: string, parameter: Parameter): void {
    const path = `facets.${facet.name}`;
    const option = optionsOf(facet).find((known) => looseName(known) === looseName(name));
    if (!option) {
      const message =
        name === 'by' ? `"${facet.name}" has no periods.` : unknownName('option', name, optionsOf(facet));
      reportParameter(inspection, 'UNKNOWN_NAME', parameter.written, message);
    } else if (option === 'totals') {
      if (!isBlank(parameter.value)) ask(path, parameter);
      readTotals(`${path}.totals`, parameter);
    } else {
      const value = readArgument(facet, option, parameter, reading);
      if (value === undefined) return;
      ask(path, parameter);
      const input = inputs.get(facet) ?? {};
      inputs.set(facet, {
        ...input,
        [option]: onlyValue([input[option] ?? value, value], parameter, reading),
      });
    }
  }

  function readTerm(term: string, parameter: Parameter): void {
    const [name = '', ...unit] = term.split(':');
    const facet = find('facets', name, parameter);
    if (!facet) return;
    ask(`facets.${facet.name}`, parameter);
    if (unit.length > 0) readOption(facet, 'by', { ...parameter, value: unit.join(':') });
  }

  for (const parameter of routed.facets ?? []) {
    const [name, ...option] = namedSegments(parameter);
    const facet = name && find('facets', name, parameter);
    if (facet) readOption(facet, option.join('.'), parameter);
    else if (!name) for (const term of namesIn(parameter, spelling)) readTerm(term, parameter);
  }
  for (const parameter of routed.totals ?? []) {
    if (namedSegments(parameter).length === 0) readTotals('totals', parameter);
    else
      reportParameter(
        inspection,
        'UNKNOWN_NAME',
        parameter.written,
        `Expected a list of names, as in ${spelling.keys.totals}=a,b.`,
      );
  }

  const among = (key: SummaryKey, path: string): SummaryField[] =>
    summaries[key].filter(({ name }) => asked.has(`${path}.${name}`));
  return {
    facets: among('facets', 'facets').map((field) => ({
      field,
      input: inputs.get(field) ?? {},
      totals: among('totals', `facets.${field.name}.totals`),
    })),
    totals: among('totals', 'totals'),
    // Too many of them are refused at `facets` alone.
    parameterAt: (path) =>
      path.join('.') === 'facets' ? [...asked.values()].at(-1) : asked.get(path.join('.')),
  };
}

function readArgument(facet: SummaryField, name: string, parameter: Parameter, reading: Reading): unknown {
  if (name === 'by') return readValues(enumType('Period', periodsOf(facet)), [parameter], reading)[0];
  if (name === 'keepOwnFilter') return readValues(boolean, [parameter], reading)[0];
  const { value, written } = parameter;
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
