import type { GraphQLResolveInfo } from 'graphql';
import { responsePathAsArray } from 'graphql';
import { looseName } from '../../support/names.js';
import type { Path } from '../../support/refiner-error.js';
import type { Shape } from '../resources.js';

/** `meta.truncated`, if any list was cut: a JSON Pointer into the answer for each, in the order of the rows. */
export function describeCutLists(
  root: Shape,
  paths: readonly GraphQLResolveInfo['path'][],
): { truncated: string[] } | undefined {
  if (paths.length === 0) return undefined;
  const pointers = paths.map((path) => pointerTo(root, responsePathAsArray(path).slice(1)));
  return { truncated: pointers.sort(new Intl.Collator('en', { numeric: true }).compare) };
}

/** The answer has neither a connection's `nodes` nor a union's `data`, which the operation's paths go through. */
function pointerTo(root: Shape, steps: Path): string {
  let [pointer, shape, wrappers] = ['/data', root, wrappersOf(root)];
  for (const step of steps) {
    if (typeof step === 'string' && wrappers-- > 0) continue;
    pointer += `/${step}`;
    if (typeof step === 'number') continue;
    shape = shape.includes.get(looseName(step)) ?? shape;
    wrappers = wrappersOf(shape);
  }
  return pointer;
}

function wrappersOf({ field, refined }: Shape): number {
  return field.unions.filter(({ dataField }) => dataField).length + Number(refined?.shape === 'connection');
}
