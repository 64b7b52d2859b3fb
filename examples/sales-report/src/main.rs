//! Prints the sales of each region as CSV, from orders in JSON.

use xq_macros::xquery;
use xq_runtime::Sequence;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = arguments.next().ok_or("usage: sales-report ORDERS.json [STATUS]")?;
    let status = arguments.next().unwrap_or_else(|| "paid".to_owned());
    let json = std::fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    let orders = Sequence::from_json(&json)?;

    xquery!(
        r#"
        declare option output:method "csv";

        ["region", "orders", "items", "revenue"],
        for member $order in $orders
        where $order?status = $status
        group by $region := $order?region
        let $lines := $order?lines?*
        let $revenue := sum($lines ! (?quantity * ?price))
        order by $revenue descending
        return [$region, count($order), sum($lines?quantity), format-number($revenue, "0.00")]
        "#,
        => std::io::stdout().lock()
    )?;
    Ok(())
}
