import { expect, test } from 'vitest';
import { fromMarkdown } from '../../shared/formats/posts/markdown.ts';
import { runOnFiles } from '../support/engine.ts';
import { readExport } from './exporters/reading.ts';
import { csv, lines } from './exporters/saving.ts';
import { commit, status } from './made-up.ts';

const LINK = 'https://a.example/x';

test.each<[string, string, string[]?]>([
  ['&gt;a\n\n&gt; &gt; b\n## c\n# d\n* e\n#tag', 'a\n\nb\nc\nd\ne\n#tag'],
  ['**a** *b* ***c*** ~~d~~ _e_ __f__ **g *h* i** &gt;!j!&lt; ^k ^(l m)', 'a b c d e f g h i j k l m'],
  ['2 * 3 * 4, snake_case_name, x^2, a < b, f*ck', '2 * 3 * 4, snake_case_name, x^2, a < b, f*ck'],
  [String.raw`\*a\* u/finch\_bo u/_owl_ `.concat('`**b**`'), '*a* u/finch_bo u/_owl_ **b**'],
  ['a&amp;#x200B;&amp;nbsp;b &amp;amp; c', 'a\u00a0b & c'],
  ['a|b\n:--|--:\n1|2\n***', 'a|b\n\n1|2\n'],
  [`[${LINK}](${LINK})`, LINK, [LINK]],
  [`[**a** \\[1\\]](${LINK} "title") ![gif](giphy|1) [b](/r/harbour)`, 'a [1]  b', [LINK]],
  [String.raw`[a](${LINK}_(y\)) **${LINK}\_z**`, `a ${LINK}_z`, [`${LINK}_(y)`, `${LINK}_z`]],
  [`&lt;${LINK}&gt; ${LINK}?a=_b_&amp;copy=1`, `${LINK} ${LINK}?a=_b_&copy=1`, [LINK, `${LINK}?a=_b_&copy=1`]],
  ['a \u00000\u0000 b', 'a 0 b'],
])('the Markdown %j', (markdown, text, links = []) => {
  expect(fromMarkdown(markdown)).toEqual({ text, links });
});

const comment = { id: 'k', author: 'a', subreddit: 'b', body: `[u/finch\\_bo](${LINK}) &amp;amp;lt;` };

test.each([
  ['a.jsonl', lines([comment]), {}],
  ['a.csv', csv([comment]), {}],
  ['a.csv', csv([{ title: 'Comment', ...comment }]), { textColumn: 'body' }],
])("Reddit's text in %s is decoded once", async (name, content, options) => {
  expect((await readExport(name, content, options)).posts).toMatchObject([{ text: 'u/finch_bo &lt;', links: [LINK] }]);
});

async function postsIn(...texts: string[]) {
  return (await readExport('a.csv', csv(texts.map((text, id) => ({ id: `${id}`, text }))))).posts;
}

test('a column of HTML gives its words, and each link once', async () => {
  const posts = await postsIn(
    `<a href="#p1">&gt;&gt;1</a><br>a &#127982; &amp;lt; <script>b()</script><a href="${LINK}">${LINK}</a>`,
    `<p>see <a href="${LINK}">this</a> by <a href="https://a.example/@wren">@wren</a></p>`,
    'if x<y and y>z <3 List<String>',
    `plain ${LINK}`,
  );
  expect(posts).toMatchObject([
    { text: `>>1\na 🏮 &lt; ${LINK}`, links: [LINK] },
    { text: 'see this by @wren', links: [LINK], mentions: ['wren'] },
    { text: 'if x<y and y>z <3 List<String>' },
    { links: [LINK] },
  ]);
});

test.each([
  [99, 'a\nb'],
  [100, 'a<br>b'],
])('one tag among %i other cells gives %j', async (others, text) => {
  expect((await postsIn('a<br>b', ...Array(others).fill('tide')))[0].text).toBe(text);
});

test('entities in a plain column are decoded once, in any row', async () => {
  const posts = await postsIn(...Array(1001).fill('tide'), '&#128514;#quay &quot;a&quot; &amp;#1; R&D <b');
  expect(posts.at(-1)).toMatchObject({ text: '😂#quay "a" &#1; R&D <b', hashtags: ['quay'] });
});

test("a status leaves out its quote's stand-in, and keeps the link behind a label", async () => {
  const quote = '<p class="quote-inline">RE: <a href="https://q.example/1"><span>q.example/1</span></a></p>';
  const { posts } = await readExport(
    'a.jsonl',
    lines([status({ content: `${quote}<p><a href="${LINK}">Tide</a></p>` })]),
  );
  expect(posts).toMatchObject([{ text: 'Tide', links: [LINK] }]);
});

test('the text after a Weibo topic has words', async () => {
  const { results } = await runOnFiles({ 'a.csv': 'lang,text\nzh,#港口灯会#渡轮\n' }, { jobs: ['words', 'hashtags'] });
  expect(results).toMatchObject({ words: [{ word: '渡轮' }], hashtags: [{ hashtag: '港口灯会' }] });
});

test.each([
  ['微博正文', ['小明', 'bo小红', 'a-b', '小刚']],
  ['正文', ['bo', 'a']],
])('a name may be Chinese only in a table from Weibo: %s mentions %j', async (column, mentions) => {
  const text = '你好@小明 和@Bo小红，@a-b a@mail.example https://a.example/@c 好//@小刚:走';
  const { posts } = await readExport('a.csv', `id,retweet,${column}\n1,false,${text}\n2,true,${text}\n`);
  expect(posts).toMatchObject([{ mentions }, { mentions }]);
});

test("a Bluesky quote's card is a link", async () => {
  const record = commit('post', { text: 'tide', embed: { record: {}, media: { external: { uri: LINK } } } });
  expect((await readExport('a.jsonl', lines([record]))).posts).toMatchObject([{ links: [LINK] }]);
});

test('Telegram mentions an account by its username or by its name', async () => {
  const text = [{ type: 'mention_name', text: 'Ada Wren', user_id: 9 }, ' and ', { type: 'mention', text: '@finch' }];
  const { posts } = await readExport('a.jsonl', lines([{ id: 1, type: 'message', from_id: 'user7', text }]));
  expect(posts).toMatchObject([{ text: 'Ada Wren and @finch', mentions: ['ada wren', 'finch'] }]);
});
