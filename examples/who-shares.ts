// Which accounts share links to which sites. A key can have several parts.
import { defineJob } from 'tallybird';

export default defineJob({
  name: 'whoShares',
  title: 'Who shares which site',
  columns: ['handle', 'site'],
  keys: (post) => post.links.filter((link) => URL.canParse(link)).map((link) => [post.handle, new URL(link).hostname]),
});
