import { inspectShape } from '../../core/check/shape-check.js';
import { boolean } from '../../core/operand/choices.js';
import type { Respell } from '../../core/operand/operand.js';
import { looseName } from '../../support/names.js';
import type { ParameterAt } from '../../support/parameters.js';
import { declaredKeysOf, KEYS, type Spelling } from '../../url/options.js';
import { growTree } from '../../url/parameter-tree.js';
import { readInput } from '../../url/read-input.js';
import { type Reading, readOperand } from '../../url/read-operand.js';
import { readSource } from '../../url/read-source.js';
import { type Parameter, reportParameter, routeParameters } from '../../url/route-parameters.js';
import type { Resource } from '../resources.js';
import type { PageRequest } from '../response/page-links.js';
import { readSelection, type Selection } from './read-selection.js';
import { type AskedSummaries, readSummaries } from './read-summaries.js';

const TOTAL = 'total';

/** What a URL asks of a resource's list. Throws all its problems together. */
export function readListRequest(
  resource: Resource,
  url: URL,
  spelling: Spelling,
  respell: Respell,
): PageRequest & { readonly selection: Selection; readonly summaries: AskedSummaries } {
  const inspection = inspectShape(resource.rules, respell);
  const reading: Reading = { inspection, spelling, otherPageNames: [TOTAL] };
  const parameters = readSource(url, resource.rules.limits.maxQueryStringLength);
  const keys = [...KEYS, ...declaredKeysOf(resource.rules)];
  const { page = [], ...others } = routeParameters(parameters, keys, spelling, inspection);
  // The total is no part of a refiner's input, and links keep it as they keep the filter.
  const routed = { ...others, page: page.filter((parameter) => !isTotal(parameter)) };
  const total = growTree(page.filter(isTotal)).children?.get(TOTAL);
  const wantsTotal = total !== undefined && readOperand(boolean, total, reading) === true;

  const list = readInput(resource.rules, routed, reading);
  const summaries = readSummaries(resource, routed, reading);
  const { input } = list;
  const parameterAt: ParameterAt = (path) => summaries.parameterAt(path) ?? list.parameterAt(path);
  const selection = readSelection(resource, { input, parameterAt }, routed, reading);
  const emptySize = ['limit', 'first', 'last'].find((key) => input[key] === 0);
  // A page of no rows would link to itself as the next.
  if (emptySize)
    reportParameter(
      inspection,
      'INVALID_VALUE',
      parameterAt([emptySize]) ?? emptySize,
      'Expected a page size of 1 or more.',
    );
  inspection.throwIssues();
  return { url, parameters, routed, input, wantsTotal, selection, summaries };
}

function isTotal({ segments: [first = ''] }: Parameter): boolean {
  return looseName(first) === TOTAL;
}
