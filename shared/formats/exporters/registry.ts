import { blueskyFeedItem, blueskyPost, blueskyRecords, flatBluesky, minetBluesky } from './bluesky.ts';
import { slack, slackDirectory, telethon } from './chats.ts';
import { informationOperations, iraTrolls, sentiment140, tallybirdExport } from './data-sets.ts';
import type { Exporter } from './exporter.ts';
import { mastodon, mastodonOutbox } from './mastodon.ts';
import { reddit, redditTitles } from './reddit.ts';
import { dmiTcat, fourCat, minetTweets, rtweet, tidyAcademicTwitter } from './research-tools.ts';
import { telegram } from './telegram.ts';
import { earlyTwarcCsv, twarcCsv, twitterV1, twitterV2, xWeb, zeeschuimerX } from './twitter-api.ts';
import { apify, brightData, snscrape, twint } from './twitter-scrapers.ts';
import { apifyTikTok, tikTok, youTubeComments, zeeschuimerTikTok } from './video-sites.ts';

/** The first whose marks are all there reads a record or a table, so the least choosy come last. */
export const EXPORTERS: readonly Exporter[] = [
  fourCat,
  reddit,
  tallybirdExport,
  earlyTwarcCsv,
  twarcCsv,
  twitterV2,
  twitterV1,
  zeeschuimerX,
  xWeb,
  snscrape,
  twint,
  apify,
  brightData,
  minetTweets,
  rtweet,
  tidyAcademicTwitter,
  dmiTcat,
  iraTrolls,
  informationOperations,
  sentiment140,
  blueskyPost,
  blueskyFeedItem,
  ...blueskyRecords,
  minetBluesky,
  mastodon,
  mastodonOutbox,
  telegram,
  telethon,
  slack,
  slackDirectory,
  zeeschuimerTikTok,
  tikTok,
  apifyTikTok,
  ...youTubeComments,
  flatBluesky,
  ...redditTitles,
];
