import { domainOf } from '../text/links.ts';
import { ONLY_WHEN_ASKED } from './job.ts';
import { keysJob } from './keys-job.ts';

export type DomainRow = { language: string; domain: string; count: number };
export type LinkRow = { language: string; url: string; count: number };

const whyEmpty = () => 'no post has a link, other than to Twitter itself';

export const domains = keysJob<DomainRow>({
  name: 'domains',
  title: 'Domains',
  description: 'the most linked sites',
  columns: ['domain'],
  keys: (post) => post.links.map(domainOf),
  whyEmpty,
});

export const links = keysJob<LinkRow>({
  name: 'links',
  title: 'Links',
  description: 'the most shared links',
  columns: ['url'],
  readsByDefault: ONLY_WHEN_ASKED,
  keys: (post) => post.links,
  whyEmpty,
});
