"""The Spark peer: spark.py <file> <output folder>. Prints rows shaped like Tallybird's."""

import json
import os
import sys

from pyspark.sql import SparkSession

file, out = sys.argv[1:]
os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
spark = (
    SparkSession.builder.master(f"local[{cores}]")
    .config("spark.driver.bindAddress", "127.0.0.1")
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.driver.memory", "4g")
    .config("spark.ui.enabled", "false")
    .config("spark.sql.shuffle.partitions", cores * 2)
    .getOrCreate()
)

entities = "struct<hashtags: array<struct<text: string>>>"
extended = f"struct<full_text: string, entities: {entities}>"
spark.read.schema(f"""
    id_str string, lang string, text string, timestamp_ms string, entities {entities}, extended_tweet {extended},
    user struct<id_str: string, name: string, followers_count: long>,
    retweeted_status struct<id_str: string, text: string, user: struct<id_str: string, screen_name: string>,
        entities: {entities}, extended_tweet: {extended}>""").json(file).withColumnRenamed(
    "retweeted_status", "rt"
).createTempView("tweets")

# One scan of the file serves all four questions.
spark.sql("""
    CACHE TABLE posts AS
    SELECT id_str AS id, lang AS language, t.user.id_str AS userId, t.user.name AS userName,
        t.user.followers_count AS followers, timestamp_ms, rt.id_str AS rtId, rt.user.id_str AS rtUser,
        rt.user.screen_name AS rtHandle,
        replace(replace(replace(coalesce(rt.extended_tweet.full_text, rt.text, extended_tweet.full_text, text),
            '&lt;', '<'), '&gt;', '>'), '&amp;', '&') AS body,
        coalesce(rt.extended_tweet.entities.hashtags, rt.entities.hashtags,
            extended_tweet.entities.hashtags, entities.hashtags).text AS tags
    FROM tweets t WHERE lang IN ('ca', 'en', 'es')""")
spark.sql("""
    SELECT id AS tweetId, if(rtId IS NULL, body, concat('RT @', rtHandle, ': ', body)) AS text, userId, userName,
        language, bigint(timestamp_ms) AS timestampMs, followers AS followersCount, rtId IS NOT NULL AS isRetweeted,
        rtUser AS retweetedUserId, rtId AS retweetedTweetId FROM posts""").write.json(f"{out}/filter")


def rows(sql):
    return [row.asDict() for row in spark.sql(sql).collect()]


def top_ten(counts, order):
    return rows(f"""
        SELECT * EXCEPT (place) FROM (
            SELECT *, row_number() OVER (PARTITION BY language ORDER BY count DESC, {order}) AS place FROM ({counts}))
        WHERE place <= 10 ORDER BY language, place""")


# Spark SQL has no Unicode normalisation, so it is spared that step.
results = {
    "filter": rows("SELECT language, count(*) AS count FROM posts GROUP BY ALL ORDER BY language"),
    "bigrams": top_ten(
        r"""SELECT language, pair['0'] AS first, pair['1'] AS second, count(*) AS count FROM (
            SELECT language, explode(arrays_zip(slice(w, 1, size(w) - 1), slice(w, 2, size(w) - 1))) AS pair FROM (
                SELECT language, array_remove(split(lower(body), r'\p{IsWhite_Space}+'), '') AS w
                FROM posts WHERE rtId IS NULL) WHERE size(w) > 1) GROUP BY ALL""",
        "first, second",
    ),
    "retweets": top_ten(
        """SELECT language, rtUser AS userId, max_by(handle, latest) AS handle, sum(n) AS count,
            max_by(rtId, struct(n, -bigint(rtId))) AS tweetId, max(n) AS tweetCount,
            max_by(text, struct(n, -bigint(rtId))) AS text FROM (
            SELECT language, rtUser, rtId, count(*) AS n, max(bigint(id)) AS latest,
                max_by(rtHandle, bigint(id)) AS handle, max_by(body, bigint(id)) AS text
            FROM posts WHERE rtId IS NOT NULL GROUP BY ALL) GROUP BY ALL""",
        "bigint(userId)",
    ),
    "hashtags": top_ten(
        """SELECT language, lower(tag) AS hashtag, count(*) AS count
        FROM (SELECT language, explode(tags) AS tag FROM posts) GROUP BY ALL""",
        "hashtag",
    ),
}
print(json.dumps({"results": results}))
