// The DuckDB peer: duckdb <question> <file> <output folder>. Prints rows shaped like Tallybird's.
import { DuckDBInstance } from '@duckdb/node-api';

const [work, file, out] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create(':memory:')).connect();
const rows = async (sql: string) => (await connection.runAndReadAll(sql)).getRowObjectsJson();
const topTen = (group: string, order: string) =>
  `QUALIFY row_number() OVER (PARTITION BY ${group} ORDER BY count DESC, ${order}) <= 10 ORDER BY ${group}, count DESC, ${order}`;

const unescaped = (text: string) => `replace(replace(replace(${text}, '&lt;', '<'), '&gt;', '>'), '&amp;', '&')`;
const SPACED_WORDS = `list_filter(string_split(regexp_replace(lower(nfc_normalize(body)), '[\\t-\\r\\x{85}\\x{a0}\\x{1680}\\x{2000}-\\x{200a}\\x{2028}\\x{2029}\\x{202f}\\x{205f}\\x{3000}]', ' ', 'g'), ' '), lambda word: word <> '')`;

async function count() {
  // Without `records`, DuckDB takes twice as long where only one column is declared.
  const posts = `read_ndjson('${file}', columns = {lang: 'VARCHAR'}, records = true)`;
  return { filter: await rows(`SELECT 'es' AS language, count(*)::INT AS count FROM ${posts} WHERE lang = 'es'`) };
}

async function hashtags() {
  const table = file?.endsWith('.parquet') ? `read_parquet('${file}')` : `read_csv('${file}')`;
  return {
    hashtags: await rows(`
      WITH tags AS (SELECT unnest(regexp_extract_all(text, '\\B#[\\pL\\pM\\pN_]+')) AS tag FROM ${table} WHERE contains(text, '#')),
      counts AS MATERIALIZED (SELECT lower(tag[2:]) AS hashtag, count(*)::INT AS count FROM tags GROUP BY ALL)
      SELECT 'all' AS language, * FROM counts WHERE regexp_matches(hashtag, '\\pL') ORDER BY count DESC, hashtag LIMIT 10`),
  };
}

async function four() {
  const entities = 'STRUCT(hashtags STRUCT(text VARCHAR)[])';
  const extended = `STRUCT(full_text VARCHAR, entities ${entities})`;
  const columns = `{
    id_str: 'VARCHAR', lang: 'VARCHAR', text: 'VARCHAR', timestamp_ms: 'BIGINT', entities: '${entities}', extended_tweet: '${extended}',
    "user": 'STRUCT(id_str VARCHAR, name VARCHAR, followers_count BIGINT)',
    retweeted_status: 'STRUCT(id_str VARCHAR, text VARCHAR, "user" STRUCT(id_str VARCHAR, screen_name VARCHAR), entities ${entities}, extended_tweet ${extended})'}`;
  // One scan of the file serves all four questions.
  await connection.run(`
    CREATE TEMP TABLE posts AS
    SELECT id_str AS id, lang AS language, "user".id_str AS userId, "user".name AS userName, "user".followers_count AS followers, timestamp_ms,
      rt.id_str AS rtId, rt."user".id_str AS rtUser, rt."user".screen_name AS rtHandle,
      ${unescaped('coalesce(rt.extended_tweet.full_text, rt.text, extended_tweet.full_text, text)')} AS body,
      coalesce(rt.extended_tweet.entities.hashtags, rt.entities.hashtags, extended_tweet.entities.hashtags, entities.hashtags) AS tags
    FROM (SELECT *, retweeted_status AS rt FROM read_ndjson('${file}', columns = ${columns}) WHERE lang IN ('ca', 'en', 'es'))`);
  await connection.run(`
    COPY (SELECT id AS tweetId, CASE WHEN rtId IS NULL THEN body ELSE 'RT @' || rtHandle || ': ' || body END AS text, userId, userName, language,
      timestamp_ms AS timestampMs, followers AS followersCount, rtId IS NOT NULL AS isRetweeted, rtUser AS retweetedUserId, rtId AS retweetedTweetId
      FROM posts) TO '${out}/filter.jsonl' (FORMAT JSON)`);
  return {
    filter: await rows('SELECT language, count(*)::INT AS count FROM posts GROUP BY ALL ORDER BY language'),
    bigrams: await rows(`
      WITH words AS (
        SELECT language, ${SPACED_WORDS} AS list
        FROM posts WHERE rtId IS NULL),
      pairs AS (SELECT language, unnest(list[:-2]) AS first, unnest(list[2:]) AS second FROM words),
      counts AS (SELECT language, first, second, count(*)::INT AS count FROM pairs GROUP BY ALL)
      SELECT * FROM counts ${topTen('language', 'first, second')}`),
    retweets: await rows(`
      WITH tweets AS (SELECT language, rtUser, rtId, count(*)::INT AS n, max(id::UBIGINT) AS latest,
        arg_max(rtHandle, id::UBIGINT) AS handle, arg_max(body, id::UBIGINT) AS text FROM posts WHERE rtId IS NOT NULL GROUP BY ALL),
      users AS (SELECT language, rtUser AS userId, arg_max(handle, latest) AS handle, sum(n)::INT AS count FROM tweets GROUP BY ALL),
      best AS (SELECT * FROM users ${topTen('language', 'userId::UBIGINT')})
      SELECT best.*, rtId AS tweetId, n AS tweetCount, text FROM best JOIN tweets ON tweets.language = best.language AND rtUser = userId
      QUALIFY row_number() OVER (PARTITION BY best.language, userId ORDER BY n DESC, rtId::UBIGINT) = 1
      ORDER BY best.language, count DESC, userId::UBIGINT`),
    hashtags: await rows(`
      WITH counts AS (SELECT language, lower(nfc_normalize(tag.text)) AS hashtag, count(*)::INT AS count
        FROM (SELECT language, unnest(tags) AS tag FROM posts) GROUP BY ALL)
      SELECT * FROM counts ${topTen('language', 'hashtag')}`),
  };
}

/** The rankings of a default run, of a table `posts`. Words are found by one pattern, and have a short stop list. */
async function rankings(jobs: readonly string[]) {
  const top = (name: string, values: string, where = 'true') =>
    `SELECT 'all' AS language, ${name}, count(*)::INT AS count FROM (SELECT ${values} FROM posts WHERE ${where})`;
  const matches = (pattern: string, group = 0) => `unnest(regexp_extract_all(body, '${pattern}', ${group}))`;
  const queries: Record<string, string> = {
    bigrams: `SELECT 'all' AS language, first, second, count(*)::INT AS count FROM (
      SELECT unnest(list[:-2]) AS first, unnest(list[2:]) AS second FROM (SELECT ${SPACED_WORDS} AS list FROM posts WHERE rtUser IS NULL))`,
    words: `${top('word', `unnest(regexp_extract_all(lower(body), '[\\pL\\pN]+')) AS word`, 'rtUser IS NULL')}
      WHERE word NOT IN ('the', 'to', 'a', 'i', 'and', 'you', 'for', 'on', 'my', 'is', 'in', 'it', 'of')`,
    hashtags: top('lower(tag) AS hashtag', `${matches('\\B#([\\pL\\pM\\pN_]+)', 1)} AS tag`, "contains(body, '#')"),
    mentions: top('lower(name) AS handle', `${matches('\\B@(\\w+)', 1)} AS name`),
    domains: top('domain', `${matches('https?://([^/ ]+)', 1)} AS domain`, "contains(body, '://')"),
    users: 'SELECT userId, arg_max(handle, id) AS handle, count(*)::INT AS count FROM posts',
    timeline: "SELECT date_trunc('day', time)::VARCHAR AS period, count(*)::INT AS count FROM posts",
    languages: 'SELECT language, count(*)::INT AS count FROM posts',
    retweets: 'SELECT rtUser, count(*)::INT AS count FROM posts WHERE rtUser IS NOT NULL',
    posts: 'SELECT rtId, arg_max(body, id) AS text, count(*)::INT AS count FROM posts WHERE rtUser IS NOT NULL',
  };
  const results: Record<string, object[]> = {};
  for (const job of jobs)
    results[job] = await rows(`FROM (${queries[job]} GROUP BY ALL) ORDER BY count DESC, COLUMNS(*) LIMIT 10`);
  return results;
}

const SIX_JOBS = ['words', 'bigrams', 'hashtags', 'mentions', 'users', 'timeline'];
const DEFAULT_JOBS = [...SIX_JOBS, 'domains', 'languages', 'retweets', 'posts'];

async function ofTable(jobs: readonly string[]) {
  const isAirline = (await rows(`DESCRIBE FROM read_csv('${file}')`)).some(
    (column) => column.column_name === 'airline',
  );
  await connection.run(`
    CREATE TEMP TABLE posts AS
    SELECT ${isAirline ? "tweet_id AS id, lower(name) AS userId, name AS handle, 'und' AS language, strptime(tweet_created, '%Y-%m-%d %H:%M:%S %z') AS time" : "id, user_id AS userId, screen_name AS handle, lang AS language, strptime(created_at, '%a %b %d %H:%M:%S %z %Y') AS time"},
      ${unescaped('text')} AS body, CASE WHEN starts_with(text, 'RT @') THEN split_part(text, ':', 1) END AS rtUser,
      CASE WHEN starts_with(text, 'RT @') THEN text END AS rtId
    FROM read_csv('${file}', all_varchar = true)`);
  return rankings(jobs);
}

async function ofTweets() {
  const status = 'id_str VARCHAR, text VARCHAR, extended_tweet STRUCT(full_text VARCHAR)';
  const user = 'STRUCT(id_str VARCHAR, screen_name VARCHAR)';
  await connection.run(`
    CREATE TEMP TABLE posts AS
    SELECT id_str AS id, "user".id_str AS userId, "user".screen_name AS handle, lang AS language, epoch_ms(timestamp_ms) AS time,
      ${unescaped('coalesce(rt.extended_tweet.full_text, rt.text, extended_tweet.full_text, text)')} AS body,
      rt."user".id_str AS rtUser, rt.id_str AS rtId
    FROM (SELECT *, retweeted_status AS rt FROM read_ndjson('${file}', columns = {
      id_str: 'VARCHAR', lang: 'VARCHAR', text: 'VARCHAR', timestamp_ms: 'BIGINT', extended_tweet: 'STRUCT(full_text VARCHAR)',
      "user": '${user}', retweeted_status: 'STRUCT(${status}, "user" ${user})'}))`);
  return rankings(DEFAULT_JOBS);
}

async function grouped() {
  const posts = `read_ndjson('${file}', columns = {source: 'VARCHAR', lang: 'VARCHAR', "user": 'STRUCT(statuses_count BIGINT)'})`;
  return {
    values: await rows(`
      WITH counts AS (SELECT lang AS "group", trim(source) AS value, count(*)::INT AS count FROM ${posts}
        WHERE "user".statuses_count > 1000 AND source <> '' GROUP BY ALL)
      SELECT 'all' AS language, '.source' AS field, * FROM counts ${topTen('"group"', 'value')}`),
  };
}

async function topics() {
  const columns = Array.from({ length: 27 }, (_, index) => `c${index + 1}: 'VARCHAR'`).join(', ');
  return {
    topics: await rows(`
      WITH names AS (
        SELECT c2[:8] AS stamp, unnest(list_distinct(string_split(regexp_replace(c24, ',\\d+(;|$)', ';', 'g'), ';'))) AS topic
        FROM read_csv('${file}', delim = '\\t', quote = '', escape = '', header = false, auto_detect = false, columns = {${columns}})),
      counts AS (SELECT stamp, topic, count(*)::INT AS count FROM names WHERE topic NOT IN ('', 'Type ParentCategory') GROUP BY ALL)
      SELECT strftime(strptime(stamp, '%Y%m%d'), '%Y-%m-%d') AS day, topic, count FROM counts ${topTen('stamp', 'topic')}`),
  };
}

const question = new Map<string | undefined, () => Promise<object>>(
  Object.entries({
    count,
    hashtags,
    four,
    topics,
    grouped,
    six: () => ofTable(SIX_JOBS),
    table: () => ofTable(DEFAULT_JOBS),
    tweets: ofTweets,
  }),
).get(work);
if (!question) throw new Error(`unknown work: ${work}`);
console.log(JSON.stringify({ results: await question() }));
