// Compares every post with every other. It shares no code with the product.

const thingsOf = ({ original, tags }) => (original ? [original] : tags);
const nameOf = ({ user }) => `user${user}`;
const differentPosts = (posts) => new Set(posts.map(({ id }) => id)).size;
const byText = (a, b) => Number(a > b) - Number(a < b);

function rowsOf(posts, language, { withinSeconds, minShared, crowd, startMs }) {
  const accountsAfter = ({ second }, thing) =>
    posts
      .filter((b) => thingsOf(b).includes(thing) && b.second >= second && b.second <= second + withinSeconds)
      .map(nameOf);
  const viral = posts.flatMap((a) => thingsOf(a).filter((thing) => new Set(accountsAfter(a, thing)).size > crowd));
  const arePartners = (a, b) =>
    Math.abs(a.second - b.second) <= withinSeconds &&
    thingsOf(a).some((thing) => thingsOf(b).includes(thing) && !viral.includes(thing));
  const partnered = (own, other) =>
    posts.filter((a) => nameOf(a) === own && posts.some((b) => nameOf(b) === other && arePartners(a, b)));

  const names = [...new Set(posts.map(nameOf))].sort();
  const pairs = names
    .flatMap((source, index) => names.slice(index + 1).map((target) => ({ source, target })))
    .map((pair) => ({ ...pair, sides: [partnered(pair.source, pair.target), partnered(pair.target, pair.source)] }))
    .map((pair) => ({ ...pair, count: Math.min(...pair.sides.map(differentPosts)) }))
    .filter(({ count }) => count >= minShared);

  let parts = [];
  for (const { source, target } of pairs) {
    const touched = parts.filter((part) => part.includes(source) || part.includes(target));
    parts = [
      ...parts.filter((part) => !touched.includes(part)),
      [...new Set([source, target, ...touched.flat()])].sort(),
    ];
  }
  const clusters = parts.map((members) => {
    const own = pairs.filter(({ source }) => members.includes(source));
    const shares = own.flatMap(({ sides }) => sides.flat());
    const times = shares.map(({ second }) => new Date(startMs + 1000 * second).toISOString()).sort();
    const count = differentPosts(shares);
    return {
      language,
      accounts: members.length,
      pairs: own.length,
      count,
      members,
      first: times[0],
      last: times.at(-1),
    };
  });
  return {
    coordination: pairs
      .map(({ sides, ...pair }) => ({
        language,
        ...pair,
        cluster: parts.find((part) => part.includes(pair.source))[0],
      }))
      .sort((a, b) => b.count - a.count),
    clusters: clusters.sort((a, b) => b.count - a.count || byText(a.members[0], b.members[0])),
  };
}

export function naivePairs(posts, options) {
  const groups = options.languages?.map((language) =>
    rowsOf(
      posts.filter(({ lang }) => lang === language),
      language,
      options,
    ),
  ) ?? [rowsOf(posts, 'all', options)];
  return {
    coordination: groups.flatMap(({ coordination }) => coordination),
    clusters: groups.flatMap(({ clusters }) => clusters),
  };
}
