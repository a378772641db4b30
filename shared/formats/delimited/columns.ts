import type { ReadingOptions } from '../options.ts';

/** What exports call each column, best first, in lower case and without spaces or punctuation. */
const USUAL_NAMES = {
  text: 'fulltext text tweettext tweet tweetcontent rawcontent content posttext statustext body message tweets texto',
  id: 'idstr tweetid statusid postid id',
  userId: 'useridstr userid authorid fromuseridstr fromuserid accountid uid',
  handle: 'screenname userscreenname authorusername userusername handle username fromuser acct user author name',
  userName: 'displayname userdisplayname authorname username name',
  language: 'lang language tweetlanguage tweetlang isolanguagecode languagecode',
  time: 'timestampms createdat tweetcreated tweetcreatedat tweettime datetime timestamp created publishedat date time',
  timeOfDay: 'time',
  followers:
    'followerscount userfollowerscount authorpublicmetricsfollowerscount followercount userfollowers followers',
  isRetweet: 'isretweet isretweeted',
  retweetedId: 'retweetedtweetid referencedtweetsretweetedid retweetstatusid retweettweetid retweetid',
  retweetedUserId: 'retweeteduserid retweetuserid',
};

export type Role = keyof typeof USUAL_NAMES;
/** The position of each column that a table has. */
export type Columns = Partial<Record<Role, number>>;

function simplified(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_.\-"'()\ufeff]/g, '');
}

function givenNames(options: ReadingOptions): Partial<Record<Role, string>> {
  const { textColumn, idColumn, userColumn, languageColumn, timeColumn } = options;
  return { text: textColumn, id: idColumn, userId: userColumn, language: languageColumn, time: timeColumn };
}

/** Gives each column one role at most. A name from the options takes the place of the usual ones. */
export function findColumns(header: readonly string[], options: ReadingOptions): Columns {
  const free: (string | undefined)[] = header.map(simplified);
  const given = givenNames(options);
  const columns: Columns = {};
  const roles = Object.keys(USUAL_NAMES) as Role[];
  for (const role of [...roles.filter((role) => given[role]), ...roles.filter((role) => !given[role])]) {
    const name = given[role];
    const positions = name
      ? [header.indexOf(name), free.indexOf(simplified(name))]
      : USUAL_NAMES[role].split(' ').map((usual) => free.indexOf(usual));
    const position = positions.find((found) => found >= 0);
    if (position === undefined) continue;
    columns[role] = position;
    free[position] = undefined;
  }
  return columns;
}

/** A name from the options that the table does not have. Going on without it would give believable zeros. */
export function missingColumnOf(columns: Columns, options: ReadingOptions): string | undefined {
  return Object.entries(givenNames(options)).find(([role, name]) => name && columns[role as Role] === undefined)?.[1];
}
