import { isNumber, type Model } from '../../core/model/model.js';
import { unknownName } from '../../support/names.js';
import { isBareJoinTable } from './links.js';
import type { Source } from './read-source.js';
import { sensitiveColumn, sensitiveTable } from './sensitive.js';

export interface Choice {
  readonly names: readonly string[];
  readonly all: boolean;
}

/** The models that get a refiner, and a line for each that was asked for and gets none. */
export function chooseModels(
  { models, generated }: Source,
  { names, all }: Choice,
): { chosen: Model[]; skipped: string[] } {
  const stray = names.find((name) => !models.has(name));
  if (stray !== undefined) throw new Error(unknownName('model', stray, models.keys()));

  function objectionTo(model: Model): string | undefined {
    if (model.key.length === 0) return 'which has no unique key.';
    if (!generated) return undefined;
    const inKey = model.key
      .map((column) => !isNumber(column) && sensitiveColumn(column, model))
      .find(Boolean);
    if (inKey) return `whose key looks like ${inKey}: its cursors would show it.`;
    if (names.includes(model.name)) return undefined;
    const held = sensitiveTable(model);
    if (held) return `which seems to hold ${held}. Name it to include it.`;
    return isBareJoinTable(model) ? 'a join table: paths lead through it.' : undefined;
  }
  const asked = [...models.values()].filter(({ name }) => all || names.includes(name));
  return {
    chosen: asked.filter((model) => !objectionTo(model)),
    skipped: asked.filter(objectionTo).map((model) => `Skipped ${model.name}, ${objectionTo(model)}`),
  };
}
