(:~ Turns an order, one line of JSON, into its country and its revenue. An unpaid order gives nothing. :)
declare option output:method "csv";

if (?paid) {
  [?country, sum(?lines?* ! (xs:integer(?quantity) * xs:integer(?cents)))]
}
