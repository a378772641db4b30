import { ISO, LINK, POST, SECONDS, TEXT } from './story.ts';

const SLACK_TEXT = TEXT.replace('@cy_heron', '<@cy_heron>').replace(LINK, `<${LINK}|example.org/tide>`);
const CHANNEL = { _: 'PeerChannel', channel_id: 7001 };
const MESSAGE = { _: 'Message', id: 5, peer_id: CHANNEL, date: ISO, message: TEXT, post: false, fwd_from: null };

export const CHAT_SAMPLES = [
  [
    'Slack',
    '',
    [{ type: 'message', user: 'U01', user_profile: { name: 'wren_ada' }, text: SLACK_TEXT, ts: `${SECONDS}.000200` }],
    [{ ...POST, id: `U01/${SECONDS}.000200`, userId: 'U01', handle: 'wren_ada' }],
  ],
  [
    'Telethon',
    '',
    [
      { ...MESSAGE, from_id: { _: 'PeerUser', user_id: 9001 } },
      { ...MESSAGE, id: 6, post: true, from_id: null },
      {
        ...MESSAGE,
        id: 7,
        from_id: null,
        fwd_from: { date: ISO, from_id: { ...CHANNEL, channel_id: 8 }, channel_post: 3 },
      },
    ],
    [
      { ...POST, id: '5', userId: '9001' },
      { ...POST, id: '6', userId: '7001' },
      { id: '7', isRetweet: true, retweeted: { id: '8/3', userId: '8', text: TEXT } },
    ],
  ],
];
