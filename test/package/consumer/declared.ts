// With `declaration`, each type in these must have a name that the package exports.
import { createRefiners } from './generated/refiner.js';

export const refiners = createRefiners<{ Context: { id: number } }>({ sql: true });
export const { refiner, group } = refiners;
export const posts = refiner('Post', { definitions: (r) => ({ id: r.column('id', { filter: true }) }) });
