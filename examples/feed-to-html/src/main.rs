//! Prints an Atom feed as an HTML page. The query is in `page.xq`.

use xq_macros::xquery_file;
use xq_runtime::Document;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: feed-to-html FEED.xml")?;
    let feed = Document::open(path)?;
    xquery_file!("page.xq", . = &feed, => std::io::stdout().lock())?;
    Ok(())
}
