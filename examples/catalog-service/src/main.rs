//! Quotes prices from a catalogue that is parsed once and shared by every thread.
//!
//! ```text
//! curl http://127.0.0.1:3000/quote -d '<order><item sku="spade" quantity="2"/></order>'
//! ```

use axum::Router;
use axum::body::Bytes;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::post;
use xq_macros::xquery;
use xq_runtime::{Document, Result, Sequence};

fn quote(catalog: &Document, request: &[u8]) -> Result<Sequence> {
    // Parsing reads no external entity, and stays within the default limits.
    let request = Document::parse_bytes(request)?;
    xquery! {
        let $lines :=
            for $item in $request/order/item
            let $product := $catalog/catalog/product[@sku = $item/@sku]
            let $quantity := xs:positiveInteger($item/@quantity otherwise 1)
            return
                if (empty($product)) then <unknown>{$item/@sku}</unknown>
                else if ($product/@stock < $quantity) then <sold-out>{$item/@sku}</sold-out>
                else <line price="{$quantity * xs:decimal($product/@price)}">{$product/name/text()}</line>
        return <quote total="{sum($lines/@price ! xs:decimal(.))}">{$lines}</quote>
    }
}

async fn answer(State(catalog): State<Document>, request: Bytes) -> Response {
    match quote(&catalog, &request) {
        Ok(quote) => {
            ([(header::CONTENT_TYPE, "application/xml")], quote.to_string()).into_response()
        }
        Err(error) => (StatusCode::BAD_REQUEST, error.message().to_owned()).into_response(),
    }
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let catalog = Document::parse(include_str!("../catalog.xml"))?;
    let port = std::env::args().nth(1).map_or(Ok(3000), |port| port.parse())?;
    let listener = tokio::net::TcpListener::bind(("127.0.0.1", port)).await?;
    println!("listening on {}", listener.local_addr()?);
    axum::serve(listener, Router::new().route("/quote", post(answer)).with_state(catalog)).await?;
    Ok(())
}
