import GithubSlugger, { slug } from 'github-slugger';

/** Gives each heading of one page an id of its own, as GitHub would. `taken` has the ids that the author chose. */
export function headingIds(taken: string[] = []): (text: string) => string {
  const slugger = new GithubSlugger();
  for (const id of taken) slugger.occurrences[id] = 0;
  return (text) => slugger.slug(slug(text) ? text : 'section');
}
