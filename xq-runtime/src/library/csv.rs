//! Functions on CSV.

use std::iter;

use xq_core::characters::trim;
use xq_core::types::built_in::PARSED_CSV_STRUCTURE_RECORD;
use xq_core::types::{AtomicType, ItemType, SequenceType};
use xq_core::{StaticContext, namespaces};

use super::options::Options;
use super::resource::unparsed_text;
use crate::error::{Result, error};
use crate::execution::Context;
use crate::input::csv::{Reader, Syntax};
use crate::operators::coerce;
use crate::tree::{Node, TreeWriter};
use crate::value::{Array, Atomic, Function, FunctionInfo, Item, Map, Sequence, Text, excerpt};

const STRING: ItemType = ItemType::Atomic(AtomicType::String);
const POSITION: ItemType = ItemType::Atomic(AtomicType::PositiveInteger);
const HEADER: SequenceType =
    SequenceType::many(ItemType::Choice(&[ItemType::Atomic(AtomicType::Boolean), STRING]));

static GET: FunctionInfo = FunctionInfo::anonymous(
    &[SequenceType::one(POSITION), SequenceType::one(ItemType::Choice(&[POSITION, STRING]))],
    SequenceType::one(STRING),
);

/// The options of `fn:parse-csv`. The first four are those of `fn:csv-to-arrays`.
const OPTIONS: [&str; 7] = [
    "separator",
    "quote-character",
    "comment-marker",
    "trim-whitespace",
    "header",
    "select-columns",
    "trim-rows",
];

pub fn csv_to_arrays(value: Option<&str>, options: Option<&Map>) -> Result<Sequence> {
    let syntax = syntax(Options::new(options, &OPTIONS[..4])?)?;
    let mut reader = Reader::new(value.unwrap_or_default(), syntax);
    iter::from_fn(|| reader.row().transpose()).map(|row| row.map(Array::from_iter)).collect()
}

pub fn parse_csv(value: Option<&str>, options: Option<&Map>) -> Result<Option<Map>> {
    let Some(text) = value else { return Ok(None) };
    let mut table = Table::new(text, options)?;
    let rows = iter::from_fn(|| table.row().transpose()).map(|row| row.map(Array::from_iter));
    let rows: Sequence = rows.collect::<Result<_>>()?;
    let mut index = Map::new();
    for (position, name) in (1_i64..).zip(&table.columns).filter(|(_, name)| !name.is_empty()) {
        index.add((name.clone().into(), position.into()));
    }
    let get = getter(rows.clone(), index.clone());
    let fields = [table.columns.into_iter().collect(), index.into(), rows, get.into()];
    Ok(Some(Map::record(&PARSED_CSV_STRUCTURE_RECORD, fields)))
}

pub fn csv_doc(
    context: &Context<'_>,
    statics: &'static StaticContext,
    source: Option<&str>,
    options: Option<&Map>,
) -> Result<Option<Map>> {
    let text = unparsed_text(context, statics, source, None)?;
    parse_csv(text.as_deref(), options)
        .map_err(|error| error.in_resource(source.unwrap_or_default()))
}

pub fn csv_to_xml(
    statics: &'static StaticContext,
    value: Option<&str>,
    options: Option<&Map>,
) -> Result<Option<Node>> {
    let Some(text) = value else { return Ok(None) };
    let mut table = Table::new(text, options)?;
    let mut writer = TreeWriter::new();
    if let Some(uri) = statics.base_uri {
        writer.set_base_uri(uri);
    }
    let [csv, columns, column, rows, row, field] =
        ["csv", "columns", "column", "rows", "row", "field"]
            .map(|local| writer.name("", namespaces::FN, local));
    let column_attribute = writer.name("", "", "column");
    writer.start_document();
    writer.start_element(csv);
    writer.namespace("", namespaces::FN);
    if !table.columns.is_empty() {
        writer.start_element(columns);
        for name in &table.columns {
            writer.start_element(column);
            writer.text(name);
            writer.end();
        }
        writer.end();
    }
    writer.start_element(rows);
    while let Some(values) = table.row()? {
        writer.start_element(row);
        for (index, value) in values.iter().enumerate() {
            writer.start_element(field);
            if let Some(name) = table.columns.get(index).filter(|name| !name.is_empty()) {
                writer.attribute(column_attribute, name);
            }
            writer.text(value);
            writer.end();
        }
        writer.end();
        writer.check_room(0, 0)?;
    }
    writer.finish().map(Some)
}

/// CSV whose header has been read, and whose rows come in the shape that the options ask for.
struct Table<'a> {
    reader: Reader<'a>,
    columns: Vec<Text>,
    /// The indices of the fields to keep; none means all.
    selection: Vec<usize>,
    trims_rows: bool,
    /// The length of the first row.
    width: Option<usize>,
}

impl<'a> Table<'a> {
    fn new(text: &'a str, options: Option<&Map>) -> Result<Self> {
        let options = Options::new(options, &OPTIONS)?;
        let selection = options.value("select-columns", &SequenceType::many(POSITION))?;
        let mut table = Self {
            reader: Reader::new(text, syntax(options)?),
            columns: Vec::new(),
            selection: selection.iter().flatten().filter_map(|item| index(&item)).collect(),
            trims_rows: options.boolean("trim-rows")?.unwrap_or(false),
            width: None,
        };
        let header = options.value("header", &HEADER)?.unwrap_or_default();
        let header: Vec<_> = header.stored().iter().filter_map(Item::as_atomic).collect();
        table.columns = match header[..] {
            [Atomic::Boolean(false)] => Vec::new(),
            [Atomic::Boolean(true)] => {
                table.row()?.iter().flatten().map(|name| trim(name).into()).collect()
            }
            _ if header.iter().any(|name| name.as_boolean().is_some()) => {
                return Err(error!(
                    XPTY0004,
                    "the option `header` must be one boolean, or strings"
                ));
            }
            _ => header.into_iter().map(Atomic::to_text).collect(),
        };
        Ok(table)
    }

    fn row(&mut self) -> Result<Option<Vec<Text>>> {
        let Some(mut fields) = self.reader.row()? else { return Ok(None) };
        if !self.selection.is_empty() {
            let selected = self.selection.iter().map(|&index| fields.get(index).cloned());
            fields = selected.map(Option::unwrap_or_default).collect();
        } else if self.trims_rows {
            fields.resize(*self.width.get_or_insert(fields.len()), Text::new());
        }
        Ok(Some(fields))
    }
}

fn syntax(options: Options<'_>) -> Result<Syntax> {
    let character = |name, value: Option<Text>| match value.as_deref().map(str::parse) {
        Some(Ok('\n') | Err(_)) => Err(error!(
            FOCV0002,
            "the option `{name}` must be one character other than a line feed, not {}",
            excerpt(&value.unwrap_or_default())
        )),
        parsed => Ok(parsed.and_then(Result::ok)),
    };
    let separator = character("separator", options.string("separator")?)?.unwrap_or(',');
    let quote = character("quote-character", options.string("quote-character")?)?.unwrap_or('"');
    let comment_marker = character("comment-marker", options.optional_string("comment-marker")?)?;
    if separator == quote || [Some(separator), Some(quote)].contains(&comment_marker) {
        return Err(error!(
            FOCV0002,
            "the separator, the quote and the comment marker must differ"
        ));
    }
    let trims_whitespace = options.boolean("trim-whitespace")?.unwrap_or(false);
    Ok(Syntax { separator, quote, comment_marker, trims_whitespace })
}

fn getter(rows: Sequence, columns: Map) -> Function {
    let get = move |_: &Context<'_>, arguments: &mut [Sequence]| {
        for (argument, wanted) in arguments.iter_mut().zip(GET.parameters) {
            coerce::in_place(argument, wanted, &"an argument of `get`")?;
        }
        let argument = |position: usize| arguments.get(position).and_then(Sequence::single);
        let column = match argument(1).and_then(|column| column.as_atomic()?.as_str()) {
            Some(name) => columns
                .get_str(name)
                .ok_or_else(|| error!(FOCV0004, "the CSV has no column {}", excerpt(name)))?
                .single(),
            None => argument(1),
        };
        let field = || rows.stored().get(index(argument(0)?)?)?.as_array()?.get(index(column?)?);
        Ok(field().cloned().unwrap_or_else(|| "".into()))
    };
    Function::new(&GET, Box::new(get))
}

/// The index that a position from 1 stands for.
fn index(position: &Item) -> Option<usize> {
    usize::try_from(position.as_atomic()?.as_integer()?).ok()?.checked_sub(1)
}
