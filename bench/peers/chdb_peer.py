"""The ClickHouse peer: chdb_peer.py <count|hashtags|four|topics> <file> <output folder>. Prints rows shaped like Tallybird's."""

import json
import sys

import chdb

question, file, out = sys.argv[1:]
connection = chdb.connect(":memory:")
connection.query("SET output_format_json_quote_64bit_integers = 0")


def rows(sql):
    return [json.loads(line) for line in connection.query(sql, "JSONEachRow").bytes().splitlines()]


def top_ten(group, order):
    return f"ORDER BY {group}, count DESC, {order} LIMIT 10 BY {group}"


def count():
    posts = f"file('{file}', JSONEachRow, 'lang String')"
    return {"filter": rows(f"SELECT 'es' AS language, count() AS count FROM {posts} WHERE lang = 'es'")}


def hashtags():
    table = f"file('{file}', {'Parquet' if file.endswith('.parquet') else 'CSVWithNames'}, 'text String')"
    return {
        "hashtags": rows(rf"""
            SELECT 'all' AS language, lowerUTF8(substring(tag, 2)) AS hashtag, sum(uses) AS count
            FROM (SELECT arrayJoin(extractAll(text, '\\B#[\\pL\\pM\\pN_]+')) AS tag, count() AS uses
                FROM {table} WHERE position(text, '#') > 0 GROUP BY tag)
            WHERE match(tag, '\\pL') GROUP BY hashtag ORDER BY count DESC, hashtag LIMIT 10""")
    }


def four():
    entities = "entities Tuple(hashtags Array(Tuple(text String)))"
    status = f"id_str String, text String, {entities}, extended_tweet Tuple(full_text String, {entities})"
    columns = f"""{status}, lang String, timestamp_ms Int64, user Tuple(id_str String, name String, followers_count Int64),
        retweeted_status Tuple({status}, user Tuple(id_str String, screen_name String))"""
    # One scan of the file serves all four questions. A missing field is read as an empty one.
    connection.query(f"""
        CREATE TEMPORARY TABLE posts ENGINE = Memory AS
        WITH retweeted_status AS rt, rt.id_str != '' AS isRt,
            if(isRt, rt.extended_tweet, extended_tweet) AS whole, whole.full_text != '' AS isLong
        SELECT id_str AS id, lang AS language, user.id_str AS author, user.name AS userName, user.followers_count AS followers,
            timestamp_ms, rt.id_str AS rtId, rt.user.id_str AS rtUser, rt.user.screen_name AS rtHandle,
            replaceAll(replaceAll(replaceAll(multiIf(isLong, whole.full_text, isRt, rt.text, text), '&lt;', '<'), '&gt;', '>'), '&amp;', '&') AS body,
            multiIf(isLong, whole.entities, isRt, rt.entities, entities).hashtags AS tags
        FROM file('{file}', JSONEachRow, '{columns}') WHERE lang IN ('ca', 'en', 'es')""")
    connection.query(f"""
        INSERT INTO FUNCTION file('{out}/filter.jsonl', JSONEachRow)
        SELECT id AS tweetId, if(rtId = '', body, concat('RT @', rtHandle, ': ', body)) AS text, author AS userId, userName, language,
            timestamp_ms AS timestampMs, followers AS followersCount, toBool(rtId != '') AS isRetweeted,
            nullIf(rtUser, '') AS retweetedUserId, nullIf(rtId, '') AS retweetedTweetId FROM posts""")
    spaces = r"[\\x{85}\\x{a0}\\x{1680}\\x{2000}-\\x{200a}\\x{2028}\\x{2029}\\x{202f}\\x{205f}\\x{3000}]"
    return {
        "filter": rows("SELECT language, count() AS count FROM posts GROUP BY language ORDER BY language"),
        "bigrams": rows(f"""
            SELECT language, first, second, count() AS count
            FROM (SELECT language, splitByWhitespace(replaceRegexpAll(lowerUTF8(normalizeUTF8NFC(body)), '{spaces}', ' ')) AS words
                FROM posts WHERE rtId = '')
            ARRAY JOIN arrayPopBack(words) AS first, arrayPopFront(words) AS second
            GROUP BY ALL {top_ten("language", "first, second")}"""),
        "retweets": rows(f"""
            SELECT language, rtUser AS userId, argMax(name, latest) AS handle, sum(n) AS count,
                argMax(rtId, (n, -toInt64(rtId))) AS tweetId, max(n) AS tweetCount, argMax(latestBody, (n, -toInt64(rtId))) AS text
            FROM (SELECT language, rtUser, rtId, count() AS n, max(toUInt64(id)) AS latest, argMax(rtHandle, toUInt64(id)) AS name,
                argMax(body, toUInt64(id)) AS latestBody FROM posts WHERE rtId != '' GROUP BY ALL)
            GROUP BY language, userId {top_ten("language", "toUInt64(userId)")}"""),
        "hashtags": rows(f"""
            SELECT language, lowerUTF8(normalizeUTF8NFC(tag.text)) AS hashtag, count() AS count
            FROM posts ARRAY JOIN tags AS tag GROUP BY ALL {top_ten("language", "hashtag")}"""),
    }


def topics():
    columns = ", ".join(f"c{index + 1} String" for index in range(27))
    return {
        "topics": rows(f"""
            SELECT toString(toDate(left(c2, 8))) AS day, topic, count() AS count FROM file('{file}', TSVRaw, '{columns}')
            ARRAY JOIN arrayDistinct(arrayMap(name -> left(name, -position(reverse(name), ',')), splitByChar(';', c24))) AS topic
            WHERE topic NOT IN ('', 'Type ParentCategory') GROUP BY ALL {top_ten("day", "topic")}""")
    }


print(json.dumps({"results": {"count": count, "hashtags": hashtags, "four": four, "topics": topics}[question]()}))
