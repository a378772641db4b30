import { type Field, writtenField } from '../engine/field.ts';
import { ID, NUMBER, TEXT, type ValueType } from '../engine/value-types.ts';
import type { Post, RetweetedPost } from '../records.ts';
import { weightField } from '../selection/field-presence.ts';
import { valuesReader } from '../selection/fields.ts';
import { wholeNumberAmong } from './fields/named.ts';
import { type Job, type JobQuestion, ONLY_WHEN_ASKED } from './job.ts';
import type { JobOptions } from './options.ts';
import type { PostRow } from './posts.ts';
import { byAuthor } from './shown.ts';

export type PopularRow = PostRow;

/** What a retweet calls its original's numbers. */
const OF_ORIGINAL = new Map(
  Object.entries({
    likes: ':retweetedLikes',
    shares: ':retweetedShares',
    replies: ':retweetedReplies',
    views: ':retweetedViews',
  }),
);

/** A field of the post that a record tells of: a retweet's original, or else the post itself. */
function ofSubject(name: string, type: ValueType<string>, read: (subject: RetweetedPost) => string): Field<string> {
  return writtenField(`${name} of the subject`, type, (post: Post, out) => {
    const subject = post.isRetweet ? post.retweeted : post;
    if (subject) out.text(type.encode(read(subject)));
  });
}

const hasId = ({ id, text }: RetweetedPost) => id !== '' && id !== text;
const tweetId = ofSubject('id', ID, (subject) => (hasId(subject) ? subject.id : ''));
/** Tables often number their rows, so an id alone says little. Without one, the text stands for it. */
const sameness = ofSubject('sameness', TEXT, (subject) => subject.userId + (hasId(subject) ? '' : `\0${subject.text}`));
const userId = ofSubject('userId', TEXT, (subject) => subject.userId);
const handle = ofSubject('handle', TEXT, (subject) => subject.handle);
const text = ofSubject('text', TEXT, (subject) => subject.text);

function ask(options: JobOptions): JobQuestion {
  const name = weightField(options) ?? 'likes';
  const inRetweets = OF_ORIGINAL.get(name) ?? name;
  const [read, readInRetweet] = [valuesReader(name, options), valuesReader(inRetweets, options)];
  const number: Field<number> = {
    sourceNames: [name, inRetweets],
    ...writtenField('number of the subject', NUMBER, (post, out, context) => {
      // A retweet's followers are those of whoever retweeted.
      if (post.isRetweet && name === 'followers') return;
      const found = wholeNumberAmong((post.isRetweet ? readInRetweet : read)(post, context), name, context.warn);
      if (found !== undefined) out.text(NUMBER.encode(found));
    }),
  };
  return {
    key: { tweetId, sameness },
    // This leaves out the records without a number.
    sum: number,
    greatest: { number, userId, handle, text },
    hasOwnCount: true,
    step: {
      across: [],
      rows: ([post], emit) =>
        emit(post!, post!.value(number), () => ({
          userId: post!.value(userId),
          handle: post!.value(handle),
          text: post!.value(text),
        })),
    },
  };
}

export const popular: Job = {
  name: 'popular',
  title: 'Most popular posts',
  description: 'the posts with the most likes, or the most of --count FIELD',
  shown: {
    place: 39,
    unit: (options) => weightField(options) ?? 'likes',
    quote: byAuthor(),
    isReading: true,
    about:
      "The greatest number that the input gives for each post, also inside retweets of it. It is the platform's own figure.",
  },
  columns: ['language', 'tweetId', 'userId', 'handle', 'count', 'text'],
  reads: ['post'],
  readsByDefault: ONLY_WHEN_ASKED,
  ask,
  whyEmpty: (options) => `no post says how many ${weightField(options) ?? 'likes'} it has; --count names another field`,
};
