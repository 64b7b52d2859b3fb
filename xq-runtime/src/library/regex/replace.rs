//! `fn:replace`.

use std::ops::Range;

use super::segments::group_key;
use crate::error::{Result, error};
use crate::execution::Context;
use crate::library::string::string;
use crate::regex::{Regex, Search};
use crate::value::{Atomic, Function, Item, Map, Text, TextBuilder, excerpt};

/// A part of a replacement string.
enum Part<'a> {
    Text(&'a str),
    /// What a group captured; group 0 is the whole match.
    Group(usize),
}

pub fn replace(
    context: &Context<'_>,
    value: Option<&str>,
    pattern: &str,
    replacement: Option<&Item>,
    flags: Option<&str>,
) -> Result<Text> {
    let regex = Regex::cached(pattern, flags.unwrap_or_default())?;
    let text = value.unwrap_or_default();
    let search = Search::new(&regex, text, context.limits());
    if let Some(Item::Function(function)) = replacement {
        return replace_each(search.with_groups(true), text, |search, found, output| {
            output.push(&call(context, function, search, text, found)?);
            Ok(())
        });
    }
    let template = replacement.and_then(|item| item.as_atomic()?.as_str()).unwrap_or_default();
    if regex.is_quoted() || !template.contains(['$', '\\']) {
        return replace_each(search, text, |_, _, output| {
            output.push(template);
            Ok(())
        });
    }
    let parts = parse(template, &regex)?;
    replace_each(search.with_groups(true), text, |search, found, output| {
        parts.iter().try_for_each(|part| {
            output.push(match *part {
                Part::Text(literal) => literal,
                Part::Group(0) => &text[found.clone()],
                Part::Group(number) => search.group(number).map_or("", |group| &text[group]),
            });
            output.check()
        })
    })
}

fn replace_each(
    mut search: Search<'_>,
    text: &str,
    mut write: impl FnMut(&Search<'_>, Range<usize>, &mut TextBuilder) -> Result<()>,
) -> Result<Text> {
    let mut output = TextBuilder::new();
    let mut copied = 0;
    while let Some(found) = search.next_match()? {
        output.push(&text[copied..found.start]);
        copied = found.end;
        write(&search, found, &mut output)?;
        output.check()?;
    }
    output.push(&text[copied..]);
    Ok(output.finish())
}

fn call(
    context: &Context<'_>,
    function: &Function,
    search: &Search<'_>,
    text: &str,
    found: Range<usize>,
) -> Result<Text> {
    let untyped = |bytes: Range<usize>| Atomic::Untyped(text[bytes].into()).into();
    let mut groups = Map::new();
    for captured in search.groups() {
        groups.insert(group_key(&captured), untyped(captured.bytes));
    }
    let result = function.call(context, &mut [untyped(found), groups.into()])?;
    string(result.get(0).as_deref())
}

fn parse<'a>(template: &'a str, regex: &Regex) -> Result<Vec<Part<'a>>> {
    let invalid = |cause| error!(FORX0004, "in the replacement {}, {cause}", excerpt(template));
    let mut parts = Vec::new();
    let mut rest = template;
    while let Some(first) = rest.bytes().next() {
        let (part, length) = match first {
            b'\\' if rest[1..].starts_with(['\\', '$']) => (Part::Text(&rest[1..2]), 2),
            b'\\' => return Err(invalid("`\\` must be followed by `\\` or `$`")),
            b'$' if rest[1..].starts_with('<') => named_group(rest, regex)
                .ok_or_else(|| invalid("`$<` must be followed by the name of a group and `>`"))?,
            b'$' => numbered_group(rest, regex.groups().len())
                .ok_or_else(|| invalid("`$` must be followed by a digit or `<`, or be escaped"))?,
            _ => {
                let length = rest.find(['\\', '$']).unwrap_or(rest.len());
                (Part::Text(&rest[..length]), length)
            }
        };
        parts.push(part);
        rest = &rest[length..];
    }
    Ok(parts)
}

/// The group that `$<name>` refers to, and the length of that marker.
fn named_group(marker: &str, regex: &Regex) -> Option<(Part<'static>, usize)> {
    let (name, _) = marker[2..].split_once('>')?;
    let index = regex.groups().iter().position(|group| group.name.as_deref() == Some(name))?;
    Some((Part::Group(index + 1), name.len() + 3))
}

/// The group that `$N` refers to, and the length of that marker: the digits that would make N more
/// than both 9 and the number of groups are text.
fn numbered_group(marker: &str, groups: usize) -> Option<(Part<'static>, usize)> {
    let (mut number, mut length) = (0, 1);
    for digit in marker[1..].chars().map_while(|character| character.to_digit(10)) {
        let longer = number * 10 + digit as usize;
        if longer > groups.max(9) {
            break;
        }
        (number, length) = (longer, length + 1);
    }
    (length > 1).then_some((Part::Group(number), length))
}
