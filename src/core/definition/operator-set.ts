import { after } from '../../support/maybe-promise.js';
import { capitalize, looseName, refuseBadNames, unknownName } from '../../support/names.js';
import { toArray } from '../../support/records.js';
import { bindValue } from '../check/bind.js';
import { throughVisible } from '../check/visible-rows.js';
import type { Matching } from '../condition/folding.js';
import { placesOf } from '../condition/json-places.js';
import { not, or } from '../condition/logic.js';
import type { ValueType } from '../operand/operand.js';
import { familyOf, OPERATORS, type Operator } from '../operand/operators.js';
import { allGuards, requireGuard } from '../rules/guards.js';
import type { FilterShape, Predicate, ValueSource } from '../rules/rules.js';
import { appCondition } from './app-condition.js';
import type { ColumnOptions, DeclaredOperator, DeclaredOperators, Setting } from './declared.js';
import { matchingOf } from './declared.js';
import { scansOf } from './held-values.js';
import { operandFrom } from './operand-spec.js';

export interface OperatorSubject {
  readonly source: ValueSource;
  /** What equality and order are judged on. */
  readonly compared: ValueSource;
  readonly type: ValueType;
}

const NEEDS_JSON_COMPARISON = ['lt', 'lte', 'gt', 'gte', 'between', 'notBetween'];
/** Given one value, each of these finds the rows that hold it. */
const LIKE_EQUALITY = ['in', 'has', 'hasSome', 'hasEvery'];

/** The operators that one column definition offers. */
export function operatorSet(subject: OperatorSubject, options: ColumnOptions, setting: Setting): FilterShape {
  const { source, type } = subject;
  const { column, hops } = source;
  const matching = matchingOf(options, setting);
  const nullable = column.nullable || hops.some((hop) => hop.relation.optional);
  const typeKey = column.isList ? 'List' : column.enum ? 'Enum' : type.name;
  const switches: DeclaredOperators = { ...setting.operators[typeKey], ...options.operators };
  const offered = new Map<string, Predicate>();
  const usual: string[] = [];

  for (const [name, operator] of OPERATORS) {
    const lacksJsonSupport =
      column.jsonPath && !setting.dialect.comparesJson && NEEDS_JSON_COMPARISON.includes(name);
    if (!operator.families.includes(familyOf(column)) || (name === 'isNull' && !nullable)) continue;
    if (lacksJsonSupport)
      refuseIfListed(
        name,
        options,
        `Prisma cannot compare Json values with "${name}" on ${setting.dialect.label}.`,
      );
    if (lacksJsonSupport || switches[name] === false) continue;
    offered.set(name, builtIn(operator, subject, matching));
    if (!operator.optIn || familyOf(column) !== 'text' || switches[name]) usual.push(name);
  }
  for (const [name, declared] of Object.entries(switches)) {
    if (typeof declared === 'boolean') {
      if (!OPERATORS.has(name) && !setting.operators[typeKey]?.[name])
        throw new Error(unknownName('operator', name, offered.keys()));
      if (declared && !offered.has(name)) throw new Error(unknownName('operator', name, offered.keys()));
    } else if (options.operators?.[name] || !(column.jsonPath || (source.derive && !declared.sql))) {
      const typePrefix = (options.operators?.[name] ? setting.typePrefix : typeKey) + capitalize(name);
      offered.set(name, custom(declared, typePrefix, subject, setting));
      usual.push(name);
    }
  }

  const listed = typeof options.filter === 'object' ? options.filter : undefined;
  const operators = new Map((listed ?? usual).map((name) => [name, pick(offered, name)]));
  // An operator that is written as a Prisma `where` cannot test a derived value.
  const lacksSharedOperators = Object.entries(switches).some(
    ([name, declared]) => declared && !offered.has(name),
  );
  const isShared =
    !listed && !options.operators && !options.input && !column.jsonPath && !lacksSharedOperators;
  const sharedName = column.isList ? `${type.name}List` : `${nullable ? 'Nullable' : ''}${type.name}`;
  return operatorShape(
    operators,
    `${isShared ? sharedName : setting.typePrefix}Operators`,
    options.defaultOperator ?? (OPERATORS.get(listed?.[0] ?? '')?.isOpposite ? undefined : listed?.[0]),
  );
}

export function operatorShape(
  operators: ReadonlyMap<string, Predicate>,
  typeName: string,
  preferred?: string,
): FilterShape {
  const names = [...operators.keys()];
  const [first] = names;
  if (first === undefined) throw new Error('It allows no operator.');
  if (preferred !== undefined) pick(operators, preferred);
  // A built-in operator may be first only because others were switched off.
  const fallback = LIKE_EQUALITY.includes(first) || !OPERATORS.has(first) ? first : undefined;
  const defaultOperator = preferred ?? (operators.has('eq') ? 'eq' : fallback);
  refuseBadNames(names);
  const operatorsByLooseName = new Map(names.map((name) => [looseName(name), name]));
  return { kind: 'operators', operators, operatorsByLooseName, defaultOperator, typeName };
}

function pick(operators: ReadonlyMap<string, Predicate>, name: string): Predicate {
  const predicate = operators.get(name);
  if (!predicate) throw new Error(unknownName('operator', name, operators.keys()));
  return predicate;
}

function refuseIfListed(name: string, { filter }: ColumnOptions, message: string): void {
  if (typeof filter === 'object' && filter.includes(name)) throw new Error(message);
}

function builtIn(
  operator: Operator,
  { source, compared, type }: OperatorSubject,
  matching: Matching,
): Predicate {
  const { column, hops, scans } = source;
  const takesPeriods = column.type === 'DateTime' && column.native !== 'time';
  const patternsIn = (operand: unknown): number =>
    operator.isPattern ? 1 : matching.ignoresAccents ? toArray(operand).length : 0;
  return {
    description: (takesPeriods && operator.periodDescription) || operator.description,
    operand: operator.operand(type),
    parameter: source.parameter,
    ...((scans || operator.isPattern || matching.ignoresAccents) && {
      scans: (operand) => Math.max(patternsIn(operand), scans ?? 0),
    }),
    build: (operand, request) =>
      after(bindValue(source, request), (value) =>
        after(bindValue(compared, request), (judged) => {
          const tests = placesOf(value).map((place, index) =>
            operator.test(operand, {
              column: place,
              compared: (compared !== source && placesOf(judged)[index]) || place,
              matching,
            }),
          );
          const test = throughVisible(hops, or(tests), request);
          return operator.negates?.(operand) ? after(test, not) : test;
        }),
      ),
  };
}

function custom(
  declared: DeclaredOperator,
  typePrefix: string,
  { source }: OperatorSubject,
  setting: Setting,
): Predicate {
  const { hops } = source;
  if (source.derive && !declared.sql) throw new Error('An operator on a derived value needs `sql`.');
  const operand = operandFrom(declared, typePrefix);
  const { held, build } = appCondition(declared, operand, {
    ...setting,
    model: hops.at(-1)?.relation.target ?? setting.model,
  });
  const authorize = allGuards(held.map((value) => value.authorize));
  return {
    description: declared.description,
    operand,
    ...(declared.sql !== undefined && { scans: () => 1 + scansOf(held) }),
    parameter: source.parameter,
    build: (given, request) =>
      after(requireGuard({ name: setting.name, authorize }, request.context), () =>
        after(bindValue(source, request), (subject) =>
          after(build({ operand: given, subject }, request), (test) => throughVisible(hops, test, request)),
        ),
      ),
  };
}
