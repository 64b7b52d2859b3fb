//! JSON survives being written and read again, directly and by way of its XML form.
#![no_main]

use xq_fuzz::{Switches, with_context, write};
use xq_runtime::__private::StaticContext;
use xq_runtime::__private::library::json::{json_to_xml, parse_json, xml_to_json};
use xq_runtime::{Map, Sequence};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((switches, bytes)) = Switches::split(input) else { return };
    if let Ok(value) = Sequence::from_json_bytes(bytes) {
        let written = write(&value, "json");
        let again = Sequence::from_json(&written).expect("valid output");
        assert_eq!(write(&again, "json"), written);
    }

    let Ok(text) = str::from_utf8(bytes) else { return };
    let settings: [(_, Sequence); 6] = [
        ("liberal", true.into()),
        ("escape", true.into()),
        ("duplicates", "reject".into()),
        ("duplicates", "use-last".into()),
        ("number-format", "decimal".into()),
        ("number-format", "adaptive".into()),
    ];
    let options: Map = switches.pick(settings.clone()).collect();
    let xml_options: Map = switches.pick(settings.into_iter().take(3)).collect();
    with_context(|context| {
        _ = parse_json(context, Some(text), Some(&options));
        let tree = json_to_xml(context, &StaticContext::DEFAULT, Some(text), Some(&xml_options));
        let Ok(Some(tree)) = tree else { return };
        // The XML form keeps duplicate keys, which cannot be converted back.
        if let Ok(Some(written)) = xml_to_json(Some(tree.view()), None) {
            Sequence::from_json(&written).expect("valid output");
        }
    });
});
