import { looseName, unknownName } from '../../support/names.js';
import { declaredKeysOf, type Key } from '../../url/options.js';
import { type ReadInput, readInput } from '../../url/read-input.js';
import type { Reading } from '../../url/read-operand.js';
import {
  isBlank,
  isIndex,
  namesIn,
  type Parameter,
  type Routed,
  reportParameter,
} from '../../url/route-parameters.js';
import type { Field, Resource, Row, Shape } from '../resources.js';

/** What one request reads of a shape. */
export interface Selection {
  readonly shape: Shape;
  /** These and `fields` are in the order asked. */
  readonly includes: Map<Shape, Selection>;
  /** Undefined for the defaults. */
  fields: Set<Field> | undefined;
  /** The arguments of its field. */
  args: ReadInput | undefined;
}

const RELATED_KEYS: readonly Key[] = ['filter', 'sort', 'limit', 'offset', 'using'];

export function readSelection(
  resource: Resource | Row,
  args: ReadInput,
  routed: Routed,
  reading: Reading,
): Selection {
  const root = { ...select(resource), args };

  for (const parameter of routed.include ?? []) {
    const stray = namedSegments(parameter)[0];
    if (stray)
      reportParameter(
        reading.inspection,
        'UNKNOWN_NAME',
        parameter.written,
        `Expected a list of relations, and no "[${stray}]".`,
      );
    for (const path of namesIn(parameter, reading.spelling))
      descend(root, path.split('.'), true, parameter, reading);
  }
  for (const parameter of routed.fields ?? []) readFields(root, resource, parameter, reading);
  readRelated(root, routed.related ?? [], reading);
  return root;
}

function select(shape: Shape): Selection {
  return { shape, includes: new Map(), fields: undefined, args: undefined };
}

export function namedSegments({ segments }: Parameter): string[] {
  return segments.filter((segment) => segment !== '' && !isIndex(segment));
}

/** Follows a path of relations. Unless it `adds` them, each must be included already. */
function descend(
  root: Selection,
  path: readonly string[],
  adds: boolean,
  { written, value }: Parameter,
  { inspection, spelling }: Reading,
): Selection | undefined {
  let selection = root;
  for (const name of path) {
    if (inspection.stopped) return undefined;
    const { includes } = selection.shape;
    const shape = includes.get(looseName(name));
    if (!shape) {
      const allowed = Array.from(includes.values(), ({ field }) => field.name);
      return reportParameter(inspection, 'UNKNOWN_NAME', written, unknownName('relation', name, allowed));
    }
    const included = selection.includes.get(shape);
    // Swagger UI sends `{}` for each filter that is left as it was.
    const asksNothing = value !== undefined && (isBlank(value) || value === '{}');
    if (!included && !adds && !asksNothing) {
      return reportParameter(
        inspection,
        'CONFLICT',
        written,
        `"${shape.field.name}" is not included. Add ${spelling.keys.include}=${path.join('.')}.`,
      );
    }
    const child = included ?? select(shape);
    if (adds) selection.includes.set(shape, child);
    selection = child;
  }
  return selection;
}

function readFields(root: Selection, resource: Resource | Row, parameter: Parameter, reading: Reading): void {
  const path = namedSegments(parameter);
  const first = looseName(path[0] ?? '');
  // JSON:API clients name the resource itself: fields[posts]=id.
  const namesRoot = path.length === 1 && first === looseName(resource.name) && !resource.includes.has(first);
  const selection = namesRoot ? root : descend(root, path, false, parameter, reading);
  if (!selection) return;

  const { fields } = selection.shape;
  for (const name of namesIn(parameter, reading.spelling)) {
    const field = fields.get(looseName(name));
    if (field) selection.fields = (selection.fields ?? new Set<Field>()).add(field);
    else if (!reading.inspection.stopped) {
      const allowed = Array.from(fields.values(), (other) => other.name);
      reportParameter(
        reading.inspection,
        'UNKNOWN_NAME',
        parameter.written,
        unknownName('field', name, allowed),
      );
    }
  }
}

function readRelated(root: Selection, parameters: readonly Parameter[], reading: Reading): void {
  const { inspection, spelling } = reading;
  const keyOf = (segment: string | undefined): Key | undefined =>
    RELATED_KEYS.find((key) => spelling.keys[key] === segment);
  const routes = new Map<Selection, Routed>();

  for (const parameter of parameters) {
    const { segments, written } = parameter;
    const split = segments.findIndex((segment, index) => index > 0 && keyOf(segment));
    const selection = descend(
      root,
      split < 0 ? segments.slice(0, 1) : segments.slice(0, split),
      false,
      parameter,
      reading,
    );
    const key = keyOf(segments[split]);
    if (!selection) continue;
    const { refined } = selection.shape;
    const takesUsing = refined && declaredKeysOf(refined.rules).includes('using');
    const keys = RELATED_KEYS.filter((name) => name !== 'using' || takesUsing);
    if (!key || !keys.includes(key)) {
      const allowed = keys.map((name) => spelling.keys[name]).join(', ');
      reportParameter(
        inspection,
        'UNKNOWN_NAME',
        written,
        `Expected an included list and then one of ${allowed}.`,
      );
    } else if (!refined) {
      reportParameter(
        inspection,
        'UNSUPPORTED',
        written,
        `"${selection.shape.field.name}" is no list that can be refined.`,
      );
    } else {
      const routed = routes.get(selection) ?? {};
      routed[key] ??= [];
      routed[key].push({ ...parameter, segments: segments.slice(split + 1) });
      routes.set(selection, routed);
    }
  }
  for (const [selection, routed] of routes) {
    if (selection.shape.refined) selection.args = readInput(selection.shape.refined.rules, routed, reading);
  }
}
