import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fieldsOf } from '../../shared/engine/question.ts';
import { parseFields } from '../../shared/formats/json/reference.ts';
import { readPostRecord } from '../../shared/formats/posts/json-posts.ts';
import { asRequested } from '../../shared/jobs/asked.ts';
import { JOBS } from '../../shared/jobs/registry.ts';
import { Tally } from '../../shared/tally/tally.ts';
import { encodedStart } from '../../shared/text/span.ts';
import { anyTweet } from '../support/random-tweets.ts';
import * as state from '../support/state.ts';

const OPTIONS = { rank: ['language'], track: ['words'], minShared: 1 };
const FIELDS = JOBS.flatMap((job) => fieldsOf(asRequested(job, OPTIONS).question)).flatMap(
  ({ sourceNames = [] }) => sourceNames,
);

function asPost(tweet) {
  const posts = [];
  readPostRecord(parseFields(JSON.stringify(tweet)), 0, { record: (post) => posts.push(post) }, { fields: FIELDS });
  return posts[0];
}

function asMentions({ names, ...record }) {
  const forEachName = (visit) => {
    for (const name of names) visit(encodedStart(name));
  };
  return { ...record, forEachName };
}

const names = fc.array(fc.constantFrom('Lisbon', 'United Nations', 'Banco de España', 'Harbour Trust'), {
  maxLength: 4,
});
/** Posts of one campaign, for the jobs that need several accounts, times, mentions or links. */
const campaignPost = fc.record({ user: fc.nat(20), day: fc.constantFrom(1, 2) }).map(({ user, day }) => ({
  ...{ kind: 'post', id: '1', language: 'en', userId: String(user), handle: `user${user}`, timeMs: day * 86_400_000 },
  ...{ text: 'the very same words once more', hashtags: ['same'], mentions: ['owl'], links: ['https://a.example/'] },
  values: (name) => ({ likes: [String(user)], ':repliedUserId': ['1'] })[name] ?? [],
}));
const RECORDS = {
  post: fc.oneof(anyTweet.map(asPost), { arbitrary: campaignPost, weight: 2 }),
  mentions: fc
    .record({ kind: fc.constant('mentions'), day: fc.constantFrom('2020-01-01', '2020-01-02'), names })
    .map(asMentions),
  article: fc
    .record({ title: names.map(String), link: fc.constantFrom('', 'a', 'b'), day: fc.constantFrom(1, 2) })
    .map(({ day, ...own }) => ({ kind: 'article', description: '', date: `2020-01-0${day}T00:00:00Z`, ...own })),
  document: names.map((list) => ({ kind: 'document', text: `news of ${list.join(' and of ')}` })),
};

test.each(JOBS.map((job) => [job.name, job]))(
  'merging %s has an identity, is associative and commutative, and equals one pass',
  (_, job) => {
    const layout = asRequested(job, OPTIONS).answering.first;
    const records = fc.array(fc.oneof(...job.reads.map((kind) => RECORDS[kind])), { maxLength: 8 });
    const tallyOf = (list) => state.tallyOf(layout, list);
    let rowsSeen = 0;
    const rows = (merged) => state.rowsOf(layout, merged);
    const property = fc.property(records, records, records, (a, b, c) => {
      const onePass = rows(tallyOf([...a, ...b, ...c]));
      rowsSeen += onePass.length;
      expect(rows(tallyOf(a).merge(tallyOf(b)).merge(tallyOf(c)))).toEqual(onePass);
      expect(rows(tallyOf(a).merge(tallyOf(b).merge(tallyOf(c))))).toEqual(onePass);
      expect(rows(new Tally().merge(tallyOf(c)).merge(tallyOf(b)).merge(tallyOf(a)))).toEqual(onePass);
    });
    fc.assert(property, { seed: 7, numRuns: 50 });
    expect(rowsSeen).toBeGreaterThan(0);
  },
);
