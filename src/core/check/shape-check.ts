import { NEVER } from '../condition/condition.js';
import { type Respell, UTC_CLOCK } from '../operand/operand.js';
import { type Rules, startRequest } from '../rules/rules.js';
import type { Site } from './check-filter.js';
import { Inspection } from './inspection.js';

// Checks that go as far as they can without a context: at start-up, and while a URL is parsed.
// They are synchronous, and no clause that they make is ever run.

export function inspectShape(rules: Rules, respell?: Respell): Inspection {
  return new Inspection(startRequest(rules, undefined), 'unknown', () => UTC_CLOCK, respell);
}

export function shapeSite(rules: Rules, inspection: Inspection): Site {
  return {
    inspection,
    visibleRows: () => NEVER,
    visibleSteps: () => [],
    rules,
    mentions: { names: new Set() },
    depth: 0,
    hops: 0,
    isTop: true,
  };
}
