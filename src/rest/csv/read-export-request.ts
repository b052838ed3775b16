import { inspectShape } from '../../core/check/shape-check.js';
import type { Respell } from '../../core/operand/operand.js';
import { looseName } from '../../support/names.js';
import { declaredKeysOf, KEYS, type Spelling } from '../../url/options.js';
import { readInput } from '../../url/read-input.js';
import type { Reading } from '../../url/read-operand.js';
import { PAGING_KEYS } from '../../url/read-paging.js';
import { readSource } from '../../url/read-source.js';
import { namesIn, type Parameter, reportParameter, routeParameters } from '../../url/route-parameters.js';
import { readSelection, type Selection } from '../request/read-selection.js';
import { isListShape, type Resource, type Shape } from '../resources.js';

/** What a list's URL asks of the export, which has no pages, facets or totals. Throws all its problems together. */
export function readExportRequest(
  resource: Resource,
  url: URL,
  spelling: Spelling,
  respell: Respell,
): Selection {
  const { rules } = resource;
  const inspection = inspectShape(rules, respell);
  const reading = { inspection, spelling };
  const parameters = readSource(url, rules.limits.maxQueryStringLength);
  const routed = routeParameters(parameters, [...KEYS, ...declaredKeysOf(rules)], spelling, inspection);
  for (const key of PAGING_KEYS) delete routed[key];

  const selection = readSelection(resource, readInput(rules, routed, reading), routed, reading);
  for (const parameter of routed.include ?? [])
    for (const path of namesIn(parameter, spelling))
      refuseLists(resource, path.split('.'), parameter, reading);
  inspection.throwIssues();
  return selection;
}

function refuseLists(
  { includes }: Shape,
  [name = '', ...rest]: string[],
  parameter: Parameter,
  reading: Reading,
): void {
  const included = includes.get(looseName(name));
  if (!included || reading.inspection.stopped) return;
  const message = `"${included.field.name}" is a list, which a row of a CSV file cannot hold.`;
  if (isListShape(included)) reportParameter(reading.inspection, 'UNSUPPORTED', parameter.written, message);
  else refuseLists(included, rest, parameter, reading);
}
