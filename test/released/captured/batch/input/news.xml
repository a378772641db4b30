<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0"><channel><title>Made-up news</title>
<item><title>Northwind Rail opens a night line from Lisbon to Madrid</title><description><![CDATA[<p>The European Union paid for half of the line, <b>Northwind Rail</b> said.</p>]]></description><pubDate>Mon, 02 Mar 2026 09:15:00 GMT</pubDate><link>https://news.example.org/night-line</link></item>
<item><title>Tidewater Energy lends its buoys to NASA</title><description>Ten buoys of the kind that NASA uses will float off Bogotá &amp; Madrid.</description><pubDate>Tue, 03 Mar 2026 08:00:00 GMT</pubDate><link>https://news.example.org/buoys</link></item>
</channel></rss>
