import { describe, expect, it } from 'vitest';
import { read } from '../input/reading.ts';

const readChat = (lines, options) => read(lines.join('\r\n'), { name: 'chat.txt', chunkBytes: 30, ...options });
const EVENING = Date.UTC(2024, 4, 13, 22, 1);

describe('WhatsApp', () => {
  it.each([
    '5/13/24, 22:01 - ',
    '5/13/24, 10:01\u202fPM - ',
    '13/5/24 10:01 p.\u00a0m. - ',
    '13.05.24, 22:01 - ',
    '13/05/24 22.01 - ',
    '[13/05/2024, 22:01:00] ',
    '[2024/5/13 下午10:01:00] ',
    '2024. 5. 13. 오후 10:01 - ',
  ])('reads a message that starts with "%s"', async (start) => {
    const { posts } = await readChat([`${start}Ada Wren: Note: the ferry, again`, 'is late']);
    expect(posts).toMatchObject([{ handle: 'Ada Wren', text: 'Note: the ferry, again\nis late', timeMs: EVENING }]);
  });

  it("leaves out Android's own words", async () => {
    const said = [
      'Tern joined',
      'Tern changed the subject to "a: b"',
      'Wren: <Media omitted>',
      'Wren: hi <This message was edited>',
    ];
    const { texts, kinds } = await readChat(said.map((each) => `5/13/24, 22:01 - ${each}`));
    expect([texts, kinds]).toEqual([
      ['', 'hi'],
      ['notice', 'notice'],
    ]);
  });

  it("leaves out iOS's own words", async () => {
    const start = '[13/05/2024, 22:01:00] ';
    const { posts, kinds } = await readChat([
      `${start}Quay: \u200eTern joined`,
      `\u200e${start}~\u202fWren: \u200eimage omitted`,
      `${start}\u202a+1 555\u202c: hi`,
    ]);
    expect([posts, kinds]).toMatchObject([
      [
        { handle: 'Wren', text: '' },
        { handle: '+1 555', text: 'hi' },
      ],
      ['notice'],
    ]);
  });

  it('takes the order of its dates from any message, and their zone from the flag', async () => {
    const lines = ['5/1/24, 10:00 - Wren: a', '5/13/24, 10:00 - Wren: b'];
    expect((await readChat(lines, { inputTimezone: 'Asia/Tokyo' })).posts[0].timeMs).toBe(Date.UTC(2024, 4, 1, 1));
    expect(await readChat(lines.slice(0, 1))).toMatchObject({ texts: ['a'], warnings: [/--date-order/] });
  });

  it('is not seen in a log', async () => {
    const { posts } = await readChat(['2024-05-13 10:00:00 - INFO: started', '2024-05-13 10:00:01 - ERROR: stopped']);
    expect(posts.map(({ kind }) => kind)).toEqual(['document', 'document']);
  });
});

it.each([
  [
    'Slack',
    { type: 'message', subtype: 'channel_join', user: 'U2', text: '<@U2> has joined', ts: '1714557700.000300' },
  ],
  ['Telethon', { _: 'MessageService', id: 1, peer_id: { chat_id: 7 }, date: '2024-05-01', post: false, action: {} }],
])("%s's service messages are notices", async (_, record) => {
  expect(await read(JSON.stringify([record]))).toMatchObject({ posts: [], skips: [{ reason: 'service message' }] });
});

it("a Slack channel's name is no hashtag", async () => {
  const text = '<!here> see <#C1|general> &amp; <https://example.org|the tide> <mailto:a@b.org|a@b.org>';
  const { texts } = await read(JSON.stringify([{ type: 'message', user: 'U2', text, ts: '1714557700.000300' }]));
  expect(texts).toEqual(['here see general & the tide https://example.org a@b.org']);
});

it.each([
  ['14/03/2024 à 21:05 - Ada : tide', 21],
  ['14/03/2024,\u00a021:05\u00a0-\u00a0Ada:\u00a0tide', 21],
  ['14.03.2024 klo 21.05 - Ada: tide', 21],
  ['14/3/24, 9:05 da manhã - Ada: tide', 9],
  ['2024/3/14 晚上9:05 - Ada: tide', 21],
  ['14/03/2024, 21:05 - Ada: IMG-20240314-WA0001.jpg (Datei angehängt)\ntide', 21],
])('reads the WhatsApp message %j', async (message, hour) => {
  const { posts } = await read(`${message}\n`);
  expect(posts).toMatchObject([{ handle: 'Ada', text: 'tide', timeMs: Date.UTC(2024, 2, 14, hour, 5) }]);
});

it('does not take a WhatsApp message with an unknown time for a line of the one before', async () => {
  const lines = ['14/03/2024, 9:05 - Ada: tide', '14/03/2024, 9:06 abends - Bo: fog', '14/03/2024, 22:00 - Ada: out'];
  expect(await read(lines.join('\n'))).toMatchObject({ texts: ['tide', 'out'], kinds: ['malformed'] });
});

it.each([
  { id: 'U2', team_id: 'T1', name: 'wren', profile: { status_text: 'out on the bay today' } },
  { id: 'C1', creator: 'U2', name: 'general', purpose: { value: 'all about the tides here' } },
])("Slack's entry for $name is no post", async (entry) => {
  expect(await read(JSON.stringify([entry]))).toMatchObject({ posts: [], skips: [{ reason: 'member or channel' }] });
});
