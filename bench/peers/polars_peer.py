"""The Polars peer: polars_peer.py <count|hashtags|four|topics> <file> <output folder>. Prints rows shaped like Tallybird's."""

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


def topics():
    schema = {f"c{index + 1}": pl.String for index in range(27)}
    table = pl.scan_csv(file, separator="\t", quote_char=None, has_header=False, schema=schema, encoding="utf8-lossy")
    names = col("c24").str.replace_all(r",\d+(?:;|$)", ";").str.split(";").list.unique()
    named = table.select(day=col("c2").str.head(8), topic=names).explode("topic")
    counts = named.filter(~col("topic").is_in(["", "Type ParentCategory"])).group_by("day", "topic").agg(COUNT)
    return {"topics": rows(top_ten(counts, "day", "topic").with_columns(col("day").str.to_date("%Y%m%d").cast(pl.String)))}


print(json.dumps({"results": {"count": count, "hashtags": hashtags, "four": four, "topics": topics}[question]()}))
