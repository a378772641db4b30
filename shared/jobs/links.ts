import { domain, link } from './fields/posts.ts';
import { type Job, ONLY_WHEN_ASKED } from './job.ts';

export type DomainRow = { language: string; domain: string; count: number };
export type LinkRow = { language: string; url: string; count: number };

const whyEmpty = () => 'no post has a link, other than to Twitter itself';

export const domains: Job = {
  name: 'domains',
  title: 'Domains',
  description: 'the most linked sites',
  shown: {
    place: 24,
    unit: 'links',
    caveat: (_options, leader) =>
      leader?.domain === 't.co' && "t.co is Twitter's shortener: the input does not say where those links lead.",
  },
  reads: ['post'],
  ask: () => ({ key: { domain } }),
  whyEmpty,
};

export const links: Job = {
  name: 'links',
  title: 'Links',
  description: 'the most shared links',
  shown: { place: 25, unit: 'uses', label: ({ url }) => String(url).replace(/^https?:\/\//, '') },
  readsByDefault: ONLY_WHEN_ASKED,
  reads: ['post'],
  ask: () => ({ key: { url: link } }),
  whyEmpty,
};
