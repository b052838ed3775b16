import fc from 'fast-check';
import { AGGREGATE_SHAPES } from '../../src/backends/sql/plan/aggregate-shapes.js';
import { CHILDREN_SHAPES } from '../../src/backends/sql/plan/plan-find.js';
import { RELATED_SHAPES } from '../../src/backends/sql/plan/related-shapes.js';
import { STRATEGIES } from '../../src/backends/sql/plan/strategies.js';
import { PREFERENCES } from '../../src/read/backend-reasons.js';

const TABLES = { PREFERENCES, STRATEGIES, CHILDREN_SHAPES, RELATED_SHAPES, AGGREGATE_SHAPES };
const shapesOf = (table) => [...new Set(TABLES[table].map(({ shape }) => shape))];

export const EVERY_SHAPE = Object.keys(TABLES).flatMap((table) =>
  shapesOf(table).map((shape) => `${table}.${shape}`),
);

/** For each of the planner's tables, the shapes that its decisions take in turn. */
export const turnsOfShapes = fc.noBias(
  fc.record(
    Object.fromEntries(
      Object.keys(TABLES).map((table) => [
        table,
        fc.array(fc.constantFrom(...shapesOf(table)), { minLength: 1, maxLength: 3 }),
      ]),
    ),
  ),
);

/** Runs `work` with rules in front of each table that impose these shapes where possible. Adds them to `taken`. */
export async function withShapes(turns, taken, work) {
  const undo = Object.keys(turns).map((table) => {
    const rules = TABLES[table];
    const wanted = new Map();
    const imposing = shapesOf(table).map((shape) => ({
      reason: 'imposed',
      because: 'A test asks for it.',
      shape,
      when(facts) {
        if (!wanted.has(facts)) wanted.set(facts, turns[table][wanted.size % turns[table].length]);
        if (wanted.get(facts) === shape) taken.add(`${table}.${shape}`);
        return wanted.get(facts) === shape;
      },
    }));
    rules.unshift(...imposing);
    return () => rules.splice(0, imposing.length);
  });
  try {
    return await work();
  } finally {
    for (const restore of undo) restore();
  }
}
