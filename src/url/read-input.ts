import type { Rules } from '../core/rules/rules.js';
import type { ParameterAt } from '../support/parameters.js';
import { growTree, parameterIn } from './parameter-tree.js';
import { readWholeFilter } from './read-filter.js';
import type { Reading } from './read-operand.js';
import { readPaging } from './read-paging.js';
import { readSort } from './read-sort.js';
import { readUsing } from './read-using.js';
import type { Routed } from './route-parameters.js';

export interface ReadInput {
  readonly input: Record<string, unknown>;
  readonly parameterAt: ParameterAt;
}

/** The input that some parameters stand for. Problems are left on the reading's inspection. */
export function readInput(rules: Rules, routed: Routed, reading: Reading): ReadInput {
  const trees = {
    filter: routed.filter && growTree(routed.filter),
    using: routed.using && growTree(routed.using),
  };
  const filter = trees.filter && readWholeFilter(rules, trees.filter, reading);
  const using = trees.using && readUsing(rules, trees.using, reading);
  const sort = routed.sort ? readSort(rules, routed.sort, reading) : [];
  const paging = readPaging(routed, reading);

  const input: Record<string, unknown> = {};
  if (filter !== undefined) input.filter = filter;
  if (using !== undefined) input.using = using;
  if (sort.length > 0) input.sort = sort.map(({ term }) => term);

  const parameterAt: ParameterAt = ([key, ...rest]) => {
    const { keys } = reading.spelling;
    if (key === 'filter' || key === 'using') {
      const tree = trees[key];
      return (tree && parameterIn(tree, rest)) ?? keys[key] + rest.map((step) => `[${step}]`).join('');
    }
    if (key === 'sort') return (sort[Number(rest[0])] ?? sort[0])?.written ?? keys.sort;
    return paging.written[String(key)];
  };
  return { input: Object.assign(input, paging.input), parameterAt };
}
