/** Jekyll's pages, documents and static files. */

import type { Page, Resource } from '../../site/page.js';
import type { PageId } from '../../templates/view.js';
import type { Table } from '../../text/data/data.js';

/** What Jekyll's pages, documents and static files all have. */
export interface Entry extends Pick<Resource, 'output'> {
  id: PageId;
  source: string;
  /** From the site's source folder, or from the theme's root. */
  path: string;
  url: string;
}

export interface JekyllPage extends Omit<Page, keyof Entry>, Entry {
  params: Table;
  fields: Table;
  /** True if the heading that gave its title is taken out of its text. */
  losesHeading?: boolean;
}
