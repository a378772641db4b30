import { expect, test } from 'vitest';
import { findMentions } from '../../shared/text/mentions.ts';

test.each([
  ['@Ferry and .@harbour_1, (＠Pier) @ferry', ['ferry', 'harbour_1', 'pier', 'ferry']],
  ['RT@ferry 港@pierへ', ['ferry', 'pier']],
  ['@ferry.Thanks @night-boat.bsky.social', ['ferry', 'night-boat.bsky.social']],
  ['desk@example.org @a@example.org @http://x https://example.org/@ferry @cafés @ 5', []],
])('%s mentions %j', (text, handles) => {
  expect(findMentions(text)).toEqual(handles);
});
