/** The words of which columns' names are made, by what they mean. A word may have several meanings. */
export const MEANINGS = {
  text: 'text texts txt texto texte testo tekst metin teks текст 正文 文本 本文 テキスト 텍스트 본문 نص النص',
  content: `content contents body sentence contenido contenu conteúdo contenuto inhalt cuerpo içerik isi treść содержание
    内容 內容 내용`,
  caption: 'caption legenda légende',
  whole: 'full complete extended completo 全文',
  post: `post posts tweet tweets tuit toot skeet message messages msg mensaje mensagem messaggio nachricht nachrichten beitrag beitrags
    bericht publicación postagem mesaj pesan пост поста сообщение сообщения 微博 帖子 消息 推文 投稿 ツイート メッセージ 메시지
    게시글 트윗`,
  /** These stand for a post in the name of its id or time, but are not the name of a text. */
  item: 'status item entry record note data object submission 笔记',
  comment: `comment comments commenter commentor reply replies review reviews reviewer comentario comentarios
    commentaire commento kommentar reseña yorum komentar комментарий комментария отзыв 评论 評論 留言 コメント 댓글`,
  user: `user uid did usuario utilisateur utente benutzer nutzer gebruiker użytkownik kullanıcı pengguna пользователь пользователя
    用户 用戶 ユーザー ユーザ 사용자`,
  person: `author from sender poster commenter commentor reviewer creator writer speaker account profile member actor
    influencer autor auteur autore verfasser absender remitente cuenta yazar penulis автор автора отправитель 作者 发布者 博主 人 者
    작성자 글쓴이 المستخدم`,
  owner: 'owner',
  by: 'by',
  page: 'page página',
  channel: 'channel chat group canal',
  name: 'name nombre nome nom naam adı nama имя 名 名称 名字 名前 이름 اسم',
  handle: 'screen handle acct uname login nick pseudo ник 昵称 暱稱 닉네임',
  shown: 'display real',
  id: 'id uid did pk uri guid uuid identifier identificador identifiant ид идентификатор 编号 編號 아이디',
  /** Marks the one of two columns that has lost nothing. */
  exact: 'str string ms millis',
  time: `time date datetime timestamp ctime ts when day fecha hora heure datum zeit uhrzeit ora tarih saat tanggal waktu дата
    время 时间 時間 日期 日時 日付 時刻 날짜 시간 일시 작성일 تاريخ التاريخ`,
  clock: 'hour clock',
  created: `created create creation published publish publication pub posted posting sent send taken written creado
    publicado erstellt создания публикации 发布 發布 创建 发表 作成 작성`,
  zone: 'utc gmt unix epoch',
  /** Times other than that of writing. */
  later: `updated update edited edit modified scraped scrape crawled crawl collected collection fetched retrieved
    imported inserted indexed ingested deleted joined join registered birth last expires 更新 爬取 采集 注册`,
  language: 'lang langs language languages idioma langue lingua sprache dil bahasa язык 语言 語言 言語 언어',
  followers: 'followers follower seguidores abonnés подписчики 粉丝 フォロワー',
  retweet: 'retweet retweeted rt repost reposted',
  past: 'retweeted reposted',
  is: 'is',
  original: 'original orig',
  /** Another post or account than the row's own. */
  other: `to parent quoted quote referenced replied thread conversation root mention mentioned mentions tagged recipient
    receiver target 父`,
  count: 'count num number total length 数 數 量',
  /** Something about a post or an account that is none of its fields. */
  aside: 'type kind typename class url link html image photo avatar location timezone label score 类型 链接',
  filler: `at on of the in iso code raw rendered platform public metrics key value local de del da do la du 的 の`,
} as const;

export type Meaning = keyof typeof MEANINGS;
