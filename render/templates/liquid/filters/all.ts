import type { Filter } from '../scope.js';
import { DATE_FILTERS } from './dates.js';
import { LIST_FILTERS } from './lists.js';
import { NUMBER_FILTERS } from './numbers.js';
import { TEXT_FILTERS } from './text.js';

/** Liquid's filters and Jekyll's, but for those that need a site. */
export const FILTERS: Record<string, Filter> = {
  ...TEXT_FILTERS,
  ...NUMBER_FILTERS,
  ...LIST_FILTERS,
  ...DATE_FILTERS,
};
