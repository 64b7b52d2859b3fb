//! Starts the service on a free local port, and asks it from several threads.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

struct Service(Child);

impl Drop for Service {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

fn post(address: &str, body: &str) -> String {
    let mut stream = TcpStream::connect(address).unwrap();
    let head = format!("Host: {address}\r\nConnection: close\r\nContent-Length: {}", body.len());
    stream.write_all(format!("POST /quote HTTP/1.1\r\n{head}\r\n\r\n{body}").as_bytes()).unwrap();
    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    response
}

#[test]
fn orders_are_quoted_and_bad_ones_refused() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_catalog-service"));
    let mut service = Service(command.arg("0").stdout(Stdio::piped()).spawn().unwrap());
    let greeting =
        BufReader::new(service.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let address = greeting.strip_prefix("listening on ").unwrap();

    std::thread::scope(|scope| {
        for (quantity, price) in [(1, "24.5"), (2, "49"), (3, "73.5"), (4, "98")] {
            scope.spawn(move || {
                let items = format!("<item sku='spade' quantity='{quantity}'/><item sku='rake'/>");
                let response = post(address, &format!("<order>{items}<item sku='hoe'/></order>"));
                let quote = format!(
                    "<quote total=\"{price}\"><line price=\"{price}\">Border spade</line>\
                     <sold-out sku=\"rake\"/><unknown sku=\"hoe\"/></quote>"
                );
                assert!(
                    response.starts_with("HTTP/1.1 200") && response.ends_with(&quote),
                    "{response}"
                );
            });
        }
    });
    assert!(post(address, "<order>").starts_with("HTTP/1.1 400"));
    assert!(
        post(address, "<order><item sku='spade' quantity='-1'/></order>")
            .starts_with("HTTP/1.1 400")
    );
}
