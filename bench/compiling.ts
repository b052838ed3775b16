import { parseQuery, stringifyQuery } from 'pothos-plugin-refiner/url';
import qs from 'qs';
import { $Enums } from '../example/generated/postgresql/client/client.js';
import { getDatamodel } from '../example/generated/postgresql/pothos.js';
import { declareRefiners } from './contenders.js';
import { duration, median, type Report, race, ratio } from './measure.js';
import { TYPICAL_FILTER } from './requests.js';
import { times } from './times.js';

/** The bytes that one call allocates. The young generation is large enough that nothing is collected meanwhile. */
function allocated(work: () => unknown): number {
  return median(
    times(9, () => {
      globalThis.gc();
      const before = process.memoryUsage().heapUsed;
      for (let call = 0; call < 5; call++) work();
      return (process.memoryUsage().heapUsed - before) / 5;
    }),
  );
}

export async function compiling(report: Report): Promise<void> {
  const { posts } = declareRefiners({ datamodel: getDatamodel(), adapter: 'postgresql', enums: $Enums });
  const kinds = [
    (n) => ({ rating: { neq: n } }),
    (n) => ({ title: { contains: `text ${n}` } }),
    (n) => ({ createdAt: { eq: `${2000 + n}` } }),
    (n) => ({ author: { id: { eq: n } } }),
    (n) => ({ views: { gt: n } }),
  ];
  const conditions = (count: number) => ({ filter: { or: times(count, (n) => kinds[n % kinds.length](n)) } });
  const compile = (input) => () => posts.compile(input, {});
  const parse = (query: string) => () => posts.compile(parseQuery(posts, query), {});

  const growing = {
    '500 conditions, against 50': [500, (count) => compile(conditions(count))],
    '10,000 values, against 1,000': [
      10_000,
      (count) => compile({ filter: { id: { in: times(count, Number) } } }),
    ],
    '500 URL parameters, against 50': [500, (count) => parse(stringifyQuery(conditions(count)))],
  };
  for (const [name, [count, make]] of Object.entries(growing)) {
    const [large, small] = [make(count), make(count / 10)];
    const time = await race({ large, small }, { rounds: 150, batch: 5 });
    report.add('Compiling ten times the input', {
      Input: name,
      Time: duration(time.large),
      'Time ratio': ratio(time.large, time.small),
      Allocated: `${Math.round(allocated(large) / 1024)} KiB`,
      'Memory ratio': ratio(allocated(large), allocated(small)),
    });
  }

  const query = `${stringifyQuery({ filter: TYPICAL_FILTER })}&sort=-createdAt&page[size]=20`;
  const url = await race({ ours: parse(query), qs: () => qs.parse(query) }, { rounds: 200, batch: 200 });
  report.add('A URL with five conditions, a sort and a page size', {
    'Parse, check and compile': duration(url.ours),
    '`qs.parse` alone': duration(url.qs),
    Ratio: ratio(url.ours, url.qs),
  });
}
