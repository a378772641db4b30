<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0">
  <channel>
    <title>Made-up news</title>
    <link>https://news.example.org/</link>
    <description>Sample articles. None of this happened.</description>
    <item>
      <title>Northwind Rail opens a night line from Lisbon to Madrid</title>
      <description><![CDATA[<p>The European Union paid for half of the line, <b>Northwind Rail</b> said on Monday.</p><p>Trains reach Madrid by dawn.</p>]]></description>
      <pubDate>Mon, 02 Mar 2026 09:15:00 GMT</pubDate>
      <link>https://news.example.org/night-line</link>
    </item>
    <item>
      <title>El Banco de España estudia el precio del tren nocturno</title>
      <description>Según el informe, viajar de Madrid a Lisboa cuesta menos que volar. La Unión Europea lo publicar&amp;aacute; en abril.</description>
      <pubDate>Mon, 02 Mar 2026 14:30:00 GMT</pubDate>
      <link>https://news.example.org/precio-del-tren</link>
    </item>
    <item>
      <title>Tidewater Energy lends its buoys to NASA</title>
      <description>Yesterday the Harbour Council let NASA moor ten buoys that belong to Tidewater Energy.</description>
      <pubDate>Tue, 03 Mar 2026 08:00:00 GMT</pubDate>
      <link>https://news.example.org/buoys</link>
    </item>
    <item>
      <title>La Copa América tendrá un tren propio</title>
      <description>Northwind Rail unirá Buenos Aires y Sao Paulo durante la Copa America, anunció la FIFA.</description>
      <pubDate>Tue, 03 Mar 2026 17:45:00 GMT</pubDate>
      <link>https://news.example.org/tren-de-la-copa</link>
    </item>
  </channel>
</rss>
