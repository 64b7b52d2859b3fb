//! Runs the example on its sample.

use std::process::Command;

fn report(arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_sales-report")).args(arguments).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn orders_are_totalled_by_region() {
    let head = "region,orders,items,revenue\n";
    let paid = format!("{head}North,2,15,106.00\n\"Coast, South\",1,1,89.90\n");
    assert_eq!(report(&["orders.json"]), paid);
    assert_eq!(report(&["orders.json", "refunded"]), format!("{head}North,1,1,24.50\n"));
}
