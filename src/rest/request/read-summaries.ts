import { boolean } from '../../core/operand/choices.js';
import { looseName, unknownName } from '../../support/names.js';
import type { ParameterAt } from '../../support/parameters.js';
import type { UnknownRecord } from '../../support/records.js';
import type { Path } from '../../support/refiner-error.js';
import type { SummaryKey } from '../../url/options.js';
import { growTree } from '../../url/parameter-tree.js';
import type { Reading } from '../../url/read-operand.js';
import { readOperand } from '../../url/read-operand.js';
import {
  isIndex,
  namesIn,
  type Parameter,
  type Routed,
  reportParameter,
} from '../../url/route-parameters.js';
import type { Resource } from '../resources.js';
import { innerFacetsOf, optionsOf, type SummaryField } from '../summaries.js';
import { readFacetOption } from './read-facet-option.js';
import { namedSegments } from './read-selection.js';

/** In the schema's order and not the caller's, so that equal requests share one cached document. */
export interface Asked {
  readonly facets: readonly AskedFacet[];
  readonly totals: readonly SummaryField[];
}

/** Its `facets` and `totals` are those of each bucket. */
export interface AskedFacet extends Asked {
  readonly field: SummaryField;
  /** The arguments of that field, and `bucketCount`. */
  readonly input: UnknownRecord;
}

export interface AskedSummaries extends Asked {
  readonly parameterAt: ParameterAt;
}

/** Reads `facets=status,createdAt:month`, `facets[tags][limit]=5`, `facets[tags][facets]=status` and `totals=views`. */
export function readSummaries(
  { rules, summaries }: Resource,
  routed: Routed,
  reading: Reading,
): AskedSummaries {
  const { inspection, spelling } = reading;
  /** What is asked for, by its path in a refusal, and the first parameter that asks. */
  const asked = new Map<string, string>();
  /** The parameters of each option, by its path. */
  const options = new Map<string, Parameter[]>();

  /** What lies in a facet asks for that facet too. */
  function ask(path: Path, { written }: Parameter): void {
    for (const key of prefixesOf(path)) if (!asked.has(key)) asked.set(key, written);
  }

  function find(
    key: SummaryKey,
    name: string,
    written: string,
    offered = summaries[key],
  ): SummaryField | undefined {
    const field = offered.find((known) => looseName(known.name) === looseName(name));
    if (field || inspection.stopped) return field;
    const served = [...rules[key].byName].filter(([known]) => offered.some((one) => one.name === known));
    return inspection.forParameter(written, () =>
      inspection.reportUnknown(rules, { ...rules[key], byName: new Map(served) }, name, []),
    );
  }

  function readTotals(path: Path, parameter: Parameter): void {
    for (const name of namesIn(parameter, spelling)) {
      const total = find('totals', name, parameter.written);
      if (total) ask([...path, 'totals', total.name], parameter);
    }
  }

  function readFacets(offered: readonly SummaryField[], path: Path, parameter: Parameter): void {
    const [name, rest] = splitName(parameter);
    for (const term of name ? [name] : namesIn(parameter, spelling)) {
      const [facetName = '', ...unit] = name ? [name] : term.split(':');
      const facet = find('facets', facetName, parameter.written, offered);
      if (!facet) continue;
      const own = [...path, 'facets', facet.name];
      if (name && rest.segments.length > 0) readOption(facet, own, rest);
      else if (!name || readOperand(boolean, growTree([rest]), reading)) ask(own, parameter);
      if (unit.length > 0) readOption(facet, own, { ...parameter, segments: ['by'], value: unit.join(':') });
    }
  }

  function readOption(facet: SummaryField, path: Path, parameter: Parameter): void {
    const [first = '', rest] = splitName(parameter);
    const name = ['facets', 'sort'].includes(looseName(first)) ? first : namedSegments(parameter).join('.');
    const option = optionsOf(facet).find((known) => looseName(known) === looseName(name));
    if (option === 'totals') readTotals(path, parameter);
    // Refused here too, so that no URL can write a deep operation.
    else if (option === 'facets' && path.length > 2)
      reportParameter(
        inspection,
        'LIMIT_EXCEEDED',
        parameter.written,
        'Facets go only one level into buckets.',
      );
    else if (option === 'facets') readFacets(innerFacetsOf(facet, rules), path, rest);
    else if (option) {
      const key = [...path, option].join('.');
      const given = options.get(key) ?? [];
      options.set(key, given);
      given.push(rest);
    } else {
      const message =
        name === 'by' ? `"${facet.name}" has no periods.` : unknownName('option', name, optionsOf(facet));
      reportParameter(inspection, 'UNKNOWN_NAME', parameter.written, message);
    }
  }

  /** A blank option asks for nothing. */
  function inputOf(facet: SummaryField, path: Path): UnknownRecord {
    const input: Record<string, unknown> = {};
    for (const option of optionsOf(facet)) {
      const [first, ...others] = options.get([...path, option].join('.')) ?? [];
      if (!first) continue;
      const findTotal = (name: string, written: string): SummaryField | undefined =>
        find('totals', name, written);
      const value = readFacetOption(facet, option, [first, ...others], findTotal, reading);
      if (value === undefined) continue;
      input[option] = value;
      ask([...path, option], first);
    }
    return input;
  }

  function collect(offered: readonly SummaryField[], path: Path): Asked {
    const facets = offered.flatMap((field): AskedFacet[] => {
      const own = [...path, 'facets', field.name];
      const start = `${own.join('.')}.`;
      if (!asked.has(own.join('.')) && ![...options.keys()].some((key) => key.startsWith(start))) return [];
      const facet = { field, input: inputOf(field, own), ...collect(innerFacetsOf(field, rules), own) };
      return asked.has(own.join('.')) ? [facet] : [];
    });
    return {
      facets,
      totals: summaries.totals.filter(({ name }) => asked.has([...path, 'totals', name].join('.'))),
    };
  }

  for (const parameter of routed.facets ?? []) readFacets(summaries.facets, [], parameter);
  for (const parameter of routed.totals ?? []) {
    if (namedSegments(parameter).length === 0) readTotals([], parameter);
    else
      reportParameter(
        inspection,
        'UNKNOWN_NAME',
        parameter.written,
        `Expected a list of names, as in ${spelling.keys.totals}=a,b.`,
      );
  }

  return {
    ...collect(summaries.facets, []),
    // Too many of them are refused at `facets` alone.
    parameterAt: (path) =>
      path.join('.') === 'facets'
        ? [...asked.values()].at(-1)
        : prefixesOf(path)
            .map((key) => asked.get(key))
            .findLast(Boolean),
  };
}

/** From the facet or the total itself to the whole path. */
function prefixesOf(path: Path): string[] {
  return path.slice(1).map((_, index) => path.slice(0, index + 2).join('.'));
}

/** The first named segment, and the parameter with what follows it. */
function splitName(parameter: Parameter): [name: string | undefined, rest: Parameter] {
  const at = parameter.segments.findIndex((segment) => segment !== '' && !isIndex(segment));
  return [parameter.segments[at], { ...parameter, segments: parameter.segments.slice(at + 1) }];
}
