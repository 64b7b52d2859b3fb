//! What is accepted, what it means, and what is refused.

use std::io;

use super::{PADDING, read, read_in};
use crate::{Environment, Resolver, Resource};

#[test]
fn text_is_joined_and_line_ends_are_normalized() {
    let xml = "<a>x &lt;<![CDATA[&y\r\n]]>&#x41;\r&#13;<!--c\r\n--><?p  q ?></a>";
    assert_eq!(read(xml), r#"a("x <&y\nA\n\r"comment"c\n"p"q ")"#);
}

#[test]
fn attribute_values_are_normalized_by_their_type() {
    let dtd = "<!DOCTYPE a [<!ATTLIST a t NMTOKENS #IMPLIED d CDATA 'by  default'>]>";
    assert_eq!(
        read(format!("{dtd}<a t=' x\n y ' c=\"1\t2&#9;'&amp;\" xml:id=' i '/>")),
        r#"a(@t="x y" @c="1 2\t'&" @{http://www.w3.org/XML/1998/namespace}id="i" @d="by  default" )"#
    );
}

#[test]
fn an_attribute_ends_within_its_tag() {
    assert_eq!(read(r#"<a b='>"' c="/>'"/>"#), r#"a(@b=">\"" @c="/>'" )"#);
    assert!(read("<a b><c d='1'/></a>").contains("the attribute `b` has no value"));
    assert!(read("<a b/>='1'").contains("the attribute `b` has no value"));
    assert!(read("<a b=>'1'</a>").contains("a quoted value"));
    assert!(read("<a b='1'").contains("the input ends inside this tag"));
    assert!(read("<a b='1></a>").contains("the input ends inside this tag"));
}

#[test]
fn an_escape_is_text_of_the_root_element() {
    assert_eq!(read("<a>&amp;lt;&lt;&gt;&quot;</a>"), r#"a("&lt;<>\"")"#);
    assert!(read("<a/>&amp;").contains("there is text after the root element"));
    assert!(read("<a>&amp</a>").contains("&amp;"));
}

#[test]
fn namespaces_end_with_their_element() {
    let xml = "<a xmlns='u' a=''><p:a p:a='' xmlns:p='v'><a xmlns=''/></p:a><a/></a>";
    assert_eq!(read(xml), r#"{u}a(@a="" {v}a(@{v}a="" a()){u}a())"#);
}

#[test]
fn the_internal_subset_supplies_entities_and_namespaces() {
    let xml = r#"<!DOCTYPE a [
        <!-- ]> ' -->
        <!ENTITY ns "urn:x">
        <!ENTITY % more "<!ENTITY b '<b>&ns;&#38;#38;#60;</b>'>">
        %more;
        <!ENTITY ns "ignored">
        <!ATTLIST a xmlns CDATA #FIXED "&ns;">
    ]><a>&b;&b;</a>"#;
    assert_eq!(read(xml), r#"{urn:x}a({urn:x}b("urn:x<"){urn:x}b("urn:x<"))"#);
}

#[test]
fn only_one_byte_order_mark_is_skipped() {
    assert!(read("\u{FEFF}\u{FEFF}<a/>").contains("there is text before the root element"));
    assert!(crate::Document::parse("\u{FEFF}<a/>").is_ok());
    assert!(crate::Document::parse("\u{FEFF}\u{FEFF}<a/>").is_err());
}

#[test]
fn encodings_are_found_by_mark_or_declaration() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(unit).collect()
    };
    assert_eq!(read("\u{FEFF}<a>é</a>"), r#"a("é")"#);
    assert_eq!(read(utf16("\u{FEFF}<a>é🌊</a>", u16::to_le_bytes)), r#"a("é🌊")"#);
    assert_eq!(read(utf16("<a>é</a>", u16::to_be_bytes)), r#"a("é")"#);
    assert_eq!(read(b"<?xml version='1.0' encoding='latin1'?><a>\xE9\x80</a>"), r#"a("é\u{80}")"#);
    #[cfg(feature = "encodings")]
    assert_eq!(read(b"<?xml version='1.0' encoding='Shift_JIS'?><a>\x83\x5D</a>"), r#"a("ゾ")"#);
    assert!(read(b"<a>\n caf\xE9</a>").contains("line 2, column 5: the byte 0xE9 is not valid"));
    let stale = utf16("\u{FEFF}<?xml version='1.0' encoding='UTF-8'?><a/>", u16::to_le_bytes);
    assert!(read(stale).contains("says \"UTF-8\", but the input is in UTF-16LE"));
}

#[test]
fn each_fault_is_reported_with_its_place_and_cause() {
    for (xml, column, cause) in [
        ("", 1, "there is no root element"),
        ("<a>é", 5, "the input ends before `</a>`"),
        ("<a><b c='", 4, "the input ends inside this tag"),
        ("<a><!-- b", 4, "the input ends inside this comment"),
        ("<a></b>", 4, "expected `</a>`, found `</b>`"),
        ("<a/></a>", 5, "`</a>` has no start tag"),
        ("<a/><b/>", 5, "`<b>` is a second root element"),
        ("<a/> b", 6, "there is text after the root element"),
        ("<a>1 < 2</a>", 7, "expected a name"),
        ("<a>R&D</a>", 5, "a reference needs a name and `;`"),
        ("<a>&nbsp;</a>", 5, "the entity `nbsp` is not declared"),
        ("<a>&#0;</a>", 5, "`&#0;` is not a character that XML allows"),
        ("<a>\u{1}</a>", 4, "the character U+0001 is not allowed"),
        ("<a>\u{FFFF}</a>", 4, "the character U+FFFF is not allowed"),
        ("<a> ]]></a>", 5, "text must have `]]&gt;`"),
        ("<a><!-- - -- --></a>", 11, "`--` is not allowed in a comment"),
        ("<a b='1' b='2'/>", 10, "the attribute `b` appears twice"),
        ("<a b=1/>", 6, "expected a quoted value"),
        ("<a b='1'c='2'/>", 9, "expected a space"),
        ("<a b='<'/>", 7, "an attribute value must have `&lt;`"),
        ("<p:a/>", 1, "the prefix of `p:a` is not declared"),
        ("<a:b:c/>", 2, "`a:b:c` is not a name with at most one prefix"),
        ("<a xmlns:p=''/>", 4, "cannot bind \"p\" to \"\""),
        ("<a xmlns:p='u' xmlns:q='u' p:b='' q:b=''/>", 1, "the attribute `Q{u}b` appears twice"),
        ("<?xml version='1.0'?><a/>", 3, "`<?xml` is allowed only at the very start"),
        ("<a/><!DOCTYPE a>", 5, "a DOCTYPE comes only once"),
        ("<!DOCTYPE a [<!ELEMENT a (b,c|d)>]><a/>", 30, "expected `,`, found `|`"),
        ("<!DOCTYPE a [<!ENTITY e '<b>'>]><a>&e;</a>", 37, "in the entity `e`: the input ends"),
        ("<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>", 37, "in the entity `e`: the entity `e` ref"),
    ] {
        let message = read(format!("{}{xml}", "\r\n".repeat(PADDING)));
        let expected = format!("[FODC0006]: line {}, column {column}: {cause}", PADDING + 1);
        assert!(message.contains(&expected), "{xml}: {message}");
    }
}

struct Library;

impl Resolver for Library {
    fn resource(&self, uri: &str) -> io::Result<Resource> {
        Ok(Resource::from_bytes(match uri {
            "dtd/main.dtd" => {
                "<!ENTITY % on 'INCLUDE'><!ENTITY % type 'CDATA'>
                 <![%on;[<!ATTLIST a b %type; 'yes'>]]><![IGNORE[<![ ]]> junk ]]>
                 <!ENTITY chapter SYSTEM 'chapter.xml'>"
            }
            "dtd/chapter.xml" => "<?xml encoding='UTF-8'?><c/>",
            _ => return Err(io::ErrorKind::NotFound.into()),
        }))
    }
}

#[test]
fn external_resources_are_read_only_on_request() {
    let xml = "<!DOCTYPE a SYSTEM 'dtd/main.dtd'><a>&chapter;</a>";
    let (sender, warnings) = std::sync::mpsc::channel();
    let environment = Environment::untrusted()
        .with_resolver(Library)
        .with_trace(move |warning| sender.send(warning.to_owned()).unwrap());
    assert_eq!(read_in(&environment, xml), r#"a("&chapter;")"#);
    assert!(warnings.try_recv().unwrap().contains("the external DTD is not read"));
    let own = "<!DOCTYPE a [<!ENTITY c SYSTEM 'dtd/chapter.xml'>]><a>&c;</a>";
    assert_eq!(read_in(&environment, own), r#"a("&c;")"#);

    let trusting = environment.with_external_entities(true);
    assert_eq!(read_in(&trusting, xml), r#"a(@b="yes" c())"#);
    assert!(read_in(&trusting, "<!DOCTYPE a SYSTEM 'none'><a/>").contains("cannot read none"));
}
