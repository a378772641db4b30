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
  shown: {
    place: 24,
    unit: 'links',
    caveat: (_options, leader) =>
      leader?.domain === 't.co' && "t.co is Twitter's shortener: the input does not say where those links lead.",
  },
  columns: ['domain'],
  keys: (post) => post.links.map(domainOf),
  whyEmpty,
});

export const links = keysJob<LinkRow>({
  name: 'links',
  title: 'Links',
  description: 'the most shared links',
  shown: { place: 25, unit: 'uses', label: ({ url }) => String(url).replace(/^https?:\/\//, '') },
  columns: ['url'],
  readsByDefault: ONLY_WHEN_ASKED,
  keys: (post) => post.links,
  whyEmpty,
});
