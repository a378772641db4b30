// The most used emoji.
export default {
  name: 'emoji',
  columns: ['emoji'],
  keys: (post) => [...post.text.matchAll(/\p{RGI_Emoji}/gv)].map(([emoji]) => [emoji]),
};
