// The acronyms in news articles and plain text.
export default {
  name: 'acronyms',
  columns: ['acronym'],
  reads: ['article', 'document'],
  keys(record) {
    const text = record.kind === 'article' ? `${record.title} ${record.description}` : record.text;
    return (text.match(/\b[A-Z]{2,}\b/g) ?? []).map((acronym) => [acronym]);
  },
};
