"""The Polars peer: polars_peer.py <question> <file> <output folder>. Prints rows shaped like Tallybird's."""

import json
import sys

import polars as pl
from polars import col

question, file, out = sys.argv[1:]
COUNT = pl.len().alias("count")


def rows(frame):
    return frame.collect(engine="streaming").to_dicts()


def top_ten(counts, group, *order):
    best = counts.group_by(group).agg(pl.all().top_k_by(["count", *order], 10, reverse=[False] + [True] * len(order)))
    ranked = best.explode(pl.exclude(group))
    return ranked.sort(group, "count", *order, descending=[False, True] + [False] * len(order))


def count():
    posts = pl.scan_ndjson(file, schema={"lang": pl.String}).filter(col("lang") == "es")
    return {"filter": rows(posts.select(COUNT, language=pl.lit("es")))}


def hashtags():
    table = pl.scan_parquet(file) if file.endswith(".parquet") else pl.scan_csv(file, infer_schema=False)
    marked = table.select("text").filter(col("text").str.contains("#", literal=True))
    tags = marked.select(tag=col("text").str.extract_all(r"(?-u:\B)#[\pL\pM\pN_]+")).explode("tag")
    counts = tags.group_by(hashtag=col("tag").str.slice(1).str.to_lowercase()).agg(COUNT)
    ranked = counts.filter(col("hashtag").str.contains(r"\pL")).sort("count", "hashtag", descending=[True, False])
    return {"hashtags": rows(ranked.head(10).with_columns(language=pl.lit("all")))}


def field(path):
    name, *inner = path.replace("rt.", "retweeted_status.").split(".")
    value = col(name)
    for name in inner:
        value = value.struct.field(name)
    return value


def first_of(*paths):
    return pl.coalesce(map(field, paths))


def read_posts():
    text = pl.String
    entities = pl.Struct({"hashtags": pl.List(pl.Struct({"text": text}))})
    extended = pl.Struct({"full_text": text, "entities": entities})
    status = {"id_str": text, "text": text, "entities": entities, "extended_tweet": extended}
    schema = status | {
        "lang": text,
        "timestamp_ms": text,
        "user": pl.Struct({"id_str": text, "name": text, "followers_count": pl.Int64}),
        "retweeted_status": pl.Struct(status | {"user": pl.Struct({"id_str": text, "screen_name": text})}),
    }
    body = first_of("rt.extended_tweet.full_text", "rt.text", "extended_tweet.full_text", "text")
    holders = ["rt.extended_tweet.", "rt.", "extended_tweet.", ""]
    tweets = pl.scan_ndjson(file, schema=schema).filter(col("lang").is_in(["ca", "en", "es"]))
    return tweets.select(
        tweetId="id_str",
        userId=field("user.id_str"),
        userName=field("user.name"),
        language="lang",
        timestampMs=col("timestamp_ms").cast(pl.Int64),
        followersCount=field("user.followers_count"),
        isRetweeted=field("rt.id_str").is_not_null(),
        retweetedUserId=field("rt.user.id_str"),
        retweetedTweetId=field("rt.id_str"),
        handle=field("rt.user.screen_name"),
        body=body.str.replace_many(["&lt;", "&gt;", "&amp;"], ["<", ">", "&"]),
        tags=first_of(*(f"{holder}entities.hashtags" for holder in holders)),
    )


def retweets(posts):
    latest = col("tweetId").cast(pl.UInt64)
    tweets = (
        posts.filter("isRetweeted")
        .select("language", "handle", latest=latest, text="body", userId="retweetedUserId", tweetId="retweetedTweetId")
        .group_by("language", "userId", "tweetId")
        .agg(col("handle", "text").max_by("latest"), col("latest").max(), tweetCount=pl.len())
        .sort("tweetCount", col("tweetId").cast(pl.UInt64), descending=[True, False])
    )
    users = tweets.group_by("language", "userId").agg(
        col("handle").max_by("latest"), col("tweetId", "tweetCount", "text").first(), count=col("tweetCount").sum()
    )
    return top_ten(users.with_columns(number=col("userId").cast(pl.UInt64)), "language", "number").drop("number")


def four():
    # One scan of the file serves all four questions.
    posts = read_posts().collect(engine="streaming").lazy()
    text = pl.when("isRetweeted").then("RT @" + col("handle") + ": " + col("body")).otherwise("body")
    posts.with_columns(text=text).drop("handle", "body", "tags").sink_ndjson(f"{out}/filter.jsonl")
    words = col("body").str.normalize("NFC").str.to_lowercase().str.extract_all(r"\S+")
    lists = posts.filter(~col("isRetweeted")).select("language", words=words).filter(col("words").list.len() > 1)
    pairs = lists.select("language", first=col("words").list.head(col("words").list.len() - 1), second=col("words").list.slice(1))
    bigrams = pairs.explode("first", "second").group_by("language", "first", "second").agg(COUNT)
    tag = field("tags.text").str.normalize("NFC").str.to_lowercase()
    tags = posts.select("language", "tags").explode("tags").drop_nulls().group_by("language", hashtag=tag).agg(COUNT)
    return {
        "filter": rows(posts.group_by("language").agg(COUNT).sort("language")),
        "bigrams": rows(top_ten(bigrams, "language", "first", "second")),
        "retweets": rows(retweets(posts)),
        "hashtags": rows(top_ten(tags, "language", "hashtag")),
    }


SIX_JOBS = ["words", "bigrams", "hashtags", "mentions", "users", "timeline"]
DEFAULT_JOBS = [*SIX_JOBS, "domains", "languages", "retweets", "posts"]
STOP_WORDS = "the to a i and you for on my is in it of".split()


def rankings(posts, jobs):
    """The rankings of a default run. Words are found by one pattern, and have a short stop list."""
    posts = posts.with_columns(col("body").str.replace_many(["&lt;", "&gt;", "&amp;"], ["<", ">", "&"])).collect(engine="streaming").lazy()
    lower = col("body").str.to_lowercase()
    originals, repeats = posts.filter(col("rtUser").is_null()), posts.filter(col("rtUser").is_not_null())

    def found(pattern, among=posts, text=col("body")):
        return among.select(key=text.str.extract_all(pattern)).explode("key").drop_nulls()

    lists = originals.select(words=col("body").str.normalize("NFC").str.to_lowercase().str.extract_all(r"\S+")).filter(col("words").list.len() > 1)
    pairs = lists.select(first=col("words").list.head(col("words").list.len() - 1), second=col("words").list.slice(1))
    counts = {
        "bigrams": pairs.explode("first", "second").group_by("first", "second").agg(COUNT).with_columns(language=pl.lit("all")),
        "words": found(r"[\pL\pN]+", originals, lower).group_by("key").agg(COUNT).filter(~col("key").is_in(STOP_WORDS)),
        "hashtags": found(r"(?-u:\B)#[\pL\pM\pN_]+").group_by(col("key").str.to_lowercase()).agg(COUNT),
        "mentions": found(r"(?-u:\B@\w+)").group_by(col("key").str.to_lowercase()).agg(COUNT),
        "domains": found(r"https?://[^/ ]+").group_by("key").agg(COUNT),
        "users": posts.group_by("userId").agg(col("handle").max_by(col("id").cast(pl.UInt64)), COUNT),
        "timeline": posts.group_by(col("time").dt.date().cast(pl.String)).agg(COUNT),
        "languages": posts.group_by("language").agg(COUNT),
        "retweets": repeats.group_by("rtUser").agg(COUNT),
        "posts": repeats.group_by("rtId").agg(col("body").max_by(col("id").cast(pl.UInt64)), COUNT),
    }

    def top(frame):
        keys = [name for name in frame.collect_schema().names() if name != "count"]
        return rows(frame.sort("count", *keys, descending=[True] + [False] * len(keys)).head(10))

    return {job: top(counts[job]) for job in jobs}


def of_table(jobs):
    table = pl.scan_csv(file, infer_schema=False)
    if "airline" in table.collect_schema().names():
        time = col("tweet_created").str.to_datetime("%Y-%m-%d %H:%M:%S %z")
        columns = dict(id="tweet_id", userId=col("name").str.to_lowercase(), handle="name", language=pl.lit("und"), time=time)
    else:
        time = col("created_at").str.to_datetime("%a %b %d %H:%M:%S %z %Y")
        columns = dict(id="id", userId="user_id", handle="screen_name", language="lang", time=time)
    repeated = pl.when(col("text").str.starts_with("RT @")).then("text")
    return rankings(table.select(**columns, body="text", rtId=repeated, rtUser=repeated.str.extract("^([^:]*)")), jobs)


def of_tweets():
    user = pl.Struct({"id_str": pl.String, "screen_name": pl.String})
    status = {"id_str": pl.String, "text": pl.String, "extended_tweet": pl.Struct({"full_text": pl.String}), "user": user}
    tweets = pl.scan_ndjson(file, schema=status | {"lang": pl.String, "timestamp_ms": pl.String, "retweeted_status": pl.Struct(status)})
    posts = tweets.select(
        id="id_str",
        userId=field("user.id_str"),
        handle=field("user.screen_name"),
        language="lang",
        time=col("timestamp_ms").cast(pl.Int64).cast(pl.Datetime("ms")),
        body=first_of("rt.extended_tweet.full_text", "rt.text", "extended_tweet.full_text", "text"),
        rtId=field("rt.id_str"),
        rtUser=field("rt.user.id_str"),
    )
    return rankings(posts, DEFAULT_JOBS)


def topics():
    schema = {f"c{index + 1}": pl.String for index in range(27)}
    table = pl.scan_csv(file, separator="\t", quote_char=None, has_header=False, schema=schema, encoding="utf8-lossy")
    names = col("c24").str.replace_all(r",\d+(?:;|$)", ";").str.split(";").list.unique()
    named = table.select(day=col("c2").str.head(8), topic=names).explode("topic")
    counts = named.filter(~col("topic").is_in(["", "Type ParentCategory"])).group_by("day", "topic").agg(COUNT)
    return {"topics": rows(top_ten(counts, "day", "topic").with_columns(col("day").str.to_date("%Y%m%d").cast(pl.String)))}


QUESTIONS = dict(count=count, hashtags=hashtags, four=four, topics=topics, tweets=of_tweets)
QUESTIONS |= dict(six=lambda: of_table(SIX_JOBS), table=lambda: of_table(DEFAULT_JOBS))
print(json.dumps({"results": QUESTIONS[question]()}))
