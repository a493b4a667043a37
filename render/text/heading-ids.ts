import GithubSlugger, { slug } from 'github-slugger';

/** Gives each heading of one page an id of its own, as GitHub would. */
export function headingIds(): (text: string) => string {
  const slugger = new GithubSlugger();
  return (text) => slugger.slug(slug(text) ? text : 'section');
}
