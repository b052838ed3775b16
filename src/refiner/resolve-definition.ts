import type { Declared, Setting } from '../core/definition/declared.js';
import { COMMON_OPTIONS } from '../core/definition/declared.js';
import { withRelatedGuards } from '../core/definition/facet.js';
import { allGuards } from '../core/rules/guards.js';
import type { Entry, FacetEntry, FilterEntry, SortEntry, ValueEntry } from '../core/rules/rules.js';
import { RESERVED_NAMES } from '../core/rules/rules.js';
import { looseName, refuseUnknownOptions } from '../support/names.js';

/** What one definition offers. */
interface Entries {
  readonly filter?: FilterEntry;
  readonly sort?: SortEntry;
  readonly value?: ValueEntry;
  readonly facet?: FacetEntry;
  readonly total?: ValueEntry;
}

export function resolveDefinition(declared: Declared, setting: Setting): Entries {
  const { name } = setting;
  if (typeof declared?.resolve !== 'function') throw new Error('It must be made with `r`, as in r.column().');
  if (RESERVED_NAMES.includes(looseName(name)))
    throw new Error('This name is a word of the filter language.');
  const { options } = declared;
  refuseUnknownOptions(options, [...COMMON_OPTIONS, ...declared.takes]);
  const { filter, sort, source, facet, hasTotals, description, held = [] } = declared.resolve(setting);
  const given = options.default;
  if (!filter && (options.required || given !== undefined))
    throw new Error('`required` and `default` need `filter`.');
  if (options.required && given !== undefined)
    throw new Error('It cannot be both required and have a default.');
  if ('authorize' in options && typeof options.authorize !== 'function')
    throw new Error('`authorize` must be a function.');

  const entry: Entry = {
    name,
    description: options.description ?? description,
    deprecationReason: options.deprecationReason,
    authorize: allGuards([options.authorize, ...held.map((value) => value.authorize)]),
  };
  const defaultInput = (context: unknown): unknown => (typeof given === 'function' ? given(context) : given);
  return {
    filter: filter && {
      ...entry,
      ...filter,
      required: options.required ?? false,
      defaultInput: given === undefined ? undefined : defaultInput,
    },
    sort: sort && { ...entry, ...sort },
    value: source && { ...entry, source },
    facet: facet && withRelatedGuards({ ...entry, ...facet }, source ?? facet.source),
    total: source && hasTotals ? withRelatedGuards({ ...entry, source }, source) : undefined,
  };
}
