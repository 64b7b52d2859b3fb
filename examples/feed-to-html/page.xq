(:~ The entries of an Atom feed as a web page, newest first. :)
declare namespace atom = "http://www.w3.org/2005/Atom";

declare option output:method "html";
declare option output:html-version "5";
declare option output:indent "yes";

let $feed := atom:feed otherwise error((), "the input is not an Atom feed")
return
  <html>
    <head><title>{ string($feed/atom:title) }</title></head>
    <body>
      <h1>{ string($feed/atom:title) }</h1>
      {
        for $entry in $feed/atom:entry
        let $updated := xs:dateTime($entry/atom:updated)
        let $link := head($entry/atom:link[(@rel otherwise "alternate") = "alternate"]/@href)
        (: A feed is someone else's text, so only a web address becomes a link. :)
        let $link := $link[starts-with(., "https://") or starts-with(., "http://")]
        order by $updated descending
        return
          <article>
            <h2><a>{ $link, string($entry/atom:title) }</a></h2>
            <p>{ format-dateTime($updated, "[D] [MNn] [Y]") } · {
              string-join($entry/atom:category/@term, ", ")
            }</p>
            <p>{ string($entry/atom:summary) }</p>
          </article>
      }
    </body>
  </html>
