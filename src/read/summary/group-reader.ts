import type { Backend, Dimension, Family, Group, Grouping } from '../../backends/backend.js';
import { clockOf } from '../../core/check/time-zone.js';
import type { Condition } from '../../core/condition/condition.js';
import { UTC_CLOCK } from '../../core/operand/operand.js';
import type { Offset } from '../../core/operand/periods.js';
import { offsetsIn } from '../../core/operand/periods.js';
import type { Rules } from '../../core/rules/rules.js';
import type { UnknownRecord } from '../../support/records.js';
import type { Shares } from '../children.js';
import { groupChildren } from '../children.js';
import type { ListReader } from '../list-reader.js';
import type { Tally } from './tally.js';

/** Reads the groups of a list, or of each parent's list. A list of its own has one parent, which is empty. */
export class GroupReader {
  readonly rules: Rules;
  readonly parents: readonly UnknownRecord[];

  constructor(
    private readonly reader: ListReader,
    private readonly family: Family | undefined,
  ) {
    this.rules = reader.query.rules;
    this.parents = family?.parents ?? [{}];
  }

  async read(grouping: Grouping, backend = this.backendFor(grouping)): Promise<Shares<readonly Group[]>> {
    const { reader, family } = this;
    if (family) return groupChildren(reader, family, grouping, backend);
    const groups = await reader.run(() => backend.group(grouping));
    return () => groups;
  }

  backendFor(grouping: Grouping): Backend {
    return this.reader.backendForGroups(grouping, this.family);
  }

  /** What a tally groups by, with its periods or its bands. */
  async dimensionsOf({ summary: { facet, unit, edges }, dimension, where }: Tally): Promise<Dimension[]> {
    if (!dimension) return [];
    if (facet?.kind !== 'periods') return [{ ...dimension, edges }];
    return [{ ...dimension, period: { unit, offsets: await this.#offsetsFor(dimension, where) } }];
  }

  /** Outside UTC, one more query finds the years in which the zone's changes of the clocks matter. */
  async #offsetsFor(dimension: Dimension, where: Condition): Promise<Offset[]> {
    const clock = clockOf(this.rules.timeZone(this.reader.query.request.context));
    if (clock === UTC_CLOCK || dimension.column.native === 'date') return [];
    const groupsOf = await this.read({
      where,
      by: [{ ...dimension, period: { unit: 'YEAR', offsets: [] } }],
      measures: [],
    });
    const years = new Set(this.parents.flatMap(groupsOf).map(({ values: [year] }) => Number(year)));
    return offsetsIn(
      [...years].filter(Boolean).sort((a, b) => a - b),
      clock,
    );
  }
}
