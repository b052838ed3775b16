import { times } from './asking.js';
import { uuid } from './catalog.js';
import { openDatabase } from './database.js';

const TITLES = ['Éclair', 'crème brûlée', 'Crème Caramel', 'apple', 'Zoo [2]*', 'ΟΔΌΣ running', 'Apple'];

/** Films 1 to 7. Store 1 is the viewer's, and roles that are `secret` are hidden. */
export async function openFilms() {
  const db = await openDatabase('awkward');
  const { prisma } = db;
  await prisma.genre.createMany({ data: ['drama', 'food', 'kids'].map((name) => ({ name })) });
  await prisma.actor.createMany({
    data: ['Ann Lee', 'Bob Ray', 'Cy Lee'].map((name, index) => ({
      id: uuid(index + 1),
      first: name.split(' ')[0],
      last: name.split(' ')[1],
    })),
  });
  for (const [index, title] of TITLES.entries()) {
    const id = index + 1;
    await prisma.film.create({
      data: {
        id,
        code: `f${8 - id}`,
        title,
        rating: ['R', 'PG_13', 'G', null][index % 4],
        rate: index % 3 ? `${index % 3}.5` : null,
        flags: [1n, 2n ** 40n + 1n, 2n ** 40n, -(2n ** 63n), null][index % 5],
        genres: { connect: [['food'], ['food', 'drama'], [], ['kids']][index % 4].map((name) => ({ name })) },
        prequels: { connect: id === 2 || id === 3 ? [{ id: 1 }] : [] },
      },
    });
  }
  const roles = [
    [1, 1, false],
    [1, 2, false],
    [2, 1, false],
    [2, 3, true],
    [3, 3, true],
    [3, 4, false],
  ];
  await prisma.role.createMany({
    data: roles.map(([actor, filmId, secret]) => ({ actorId: uuid(actor), filmId, secret })),
  });
  // Film 1 has two copies in store 1, and every film up to 4 has one in each store.
  const copies = [[1, 9, 1], ...times(8, (index) => [1 + (index % 2), 1 + (index >> 1), 1 + (index >> 1)])];
  await prisma.copy.createMany({
    data: copies.map(([store, number, film]) => ({ store, number, filmCode: `f${8 - film}` })),
  });
  const rentals = [
    [1, 1, '0.1'],
    [1, 9, '0.2'],
    [1, 2, '0.3'],
    [2, 1, '50'],
    [2, 3, '7'],
    [1, 4, '1'],
    [1, 4, '2'],
    [1, 4, '2'],
  ];
  await prisma.rental.createMany({
    data: rentals.map(([store, number, amount], index) => ({
      id: index + 1,
      store,
      number,
      amount,
      constructor: ['b', 'a', null][index % 3],
    })),
  });
  return db;
}

const both = { filter: true, sort: true };

export function filmRefiners(refiners, more = () => ({})) {
  const { refiner } = refiners;
  const all = (r) => r.columns({ except: [], ...both });
  return {
    refiners,
    films: refiner('Film', {
      definitions: (r) => ({
        ...all(r),
        actors: r.relation('cast.actor', { filter: true }),
        genres: r.relation('genres', { filter: true }),
        sequels: r.relation('sequels', { filter: true }),
        prequels: r.relation('prequels', { filter: true }),
        rentals: r.relation('copies.rentals', { filter: true }),
        ...more(r),
      }),
    }),
    actors: refiner('Actor', {
      definitions: (r) => ({ ...all(r), films: r.relation('roles.film', { filter: true }) }),
    }),
    roles: refiner('Role', { scope: () => ({ secret: false }) }),
    copies: refiner('Copy', { scope: ({ store = 1 }) => ({ store }) }),
    genres: refiner('Genre', {
      definitions: (r) => ({ ...all(r), films: r.relation('films', { filter: true }) }),
    }),
    rentals: refiner('Rental', {
      definitions: (r) => ({
        ...r.columns({ except: ['constructor'], ...both }),
        maker: r.column('constructor', { ...both, facet: true }),
        film: r.relation('copy.film', { filter: true }),
      }),
    }),
  };
}
