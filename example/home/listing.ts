import type { Buckets, Statistics } from 'pothos-plugin-refiner';

/** What the page asks of `/api/posts`, beside the caller's filter, sort and page. */
export const LISTING_PARAMETERS = [
  'fields=title,views,rating,createdAt,commentCount,averageScore',
  'include=author,tags',
  'facets=status,category,tags,views,createdAt:month',
  'totals=views,rating',
].join('&');

export interface Row {
  readonly title: string;
  readonly views: number;
  readonly rating: number | null;
  readonly createdAt: string;
  readonly commentCount: number;
  readonly averageScore: number | null;
  readonly author: { readonly name: string };
  readonly tags: readonly { readonly name: string }[];
}

export interface Facets extends Record<'status' | 'category' | 'tags' | 'createdAt', Buckets<string>> {
  readonly views: Pick<Statistics<number>, 'min' | 'max'>;
}

export interface Listing {
  readonly data: readonly Row[];
  readonly meta: {
    readonly total: number;
    readonly page: number;
    readonly lastPage: number;
    readonly facets: Facets;
    readonly totals: Record<'views' | 'rating', Statistics<number>>;
  };
}

export function formatNumber(value: number | null, digits = 0): string {
  return value?.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits }) ?? '–';
}

export function formatPosts(count: number): string {
  return `${formatNumber(count)} ${count === 1 ? 'post' : 'posts'}`;
}
