//! The CSV output method.

use std::borrow::Cow;

use super::writer::{Writer, Written};
use crate::error::{Error, Result, error};
use crate::value::{Item, Map, Sequence};

impl Writer<'_> {
    pub(super) fn csv_item(&mut self, item: &Item) -> Result<()> {
        match (item, self.previous) {
            (Item::Map(table), None) => {
                self.previous = Some(Written::Table);
                self.csv_table(table)
            }
            (_, Some(Written::Table)) => Err(invalid("nothing can follow a parsed CSV structure")),
            _ => {
                self.previous = Some(Written::Notation);
                self.csv_row(item)
            }
        }
    }

    fn csv_table(&mut self, table: &Map) -> Result<()> {
        let entry =
            |key| table.get_str(key).ok_or_else(|| invalid(&format!("the map has no `{key}`")));
        let rows = entry("rows")?;
        if self.rules.settings.csv_header {
            self.csv_record(&mut entry("columns")?.iter().map(Some))?;
        }
        rows.iter().try_for_each(|row| self.csv_row(&row))
    }

    fn csv_row(&mut self, row: &Item) -> Result<()> {
        let row = row.as_array().ok_or_else(|| invalid("each row must be an array"))?;
        self.csv_record(&mut row.iter().map(Sequence::single).map(|item| item.map(Cow::Borrowed)))
    }

    fn csv_record(
        &mut self,
        fields: &mut dyn Iterator<Item = Option<Cow<'_, Item>>>,
    ) -> Result<()> {
        for (index, field) in fields.enumerate() {
            let value = field.as_deref().and_then(Item::as_atomic).ok_or_else(|| {
                invalid(&format!("field {} of a row is not one atomic item", index + 1))
            })?;
            if index > 0 {
                self.sink.text.push(self.rules.settings.csv_separator);
            }
            self.csv_field(&value.text())?;
        }
        self.sink.text.push('\n');
        self.sink.relieve()
    }

    fn csv_field(&mut self, text: &str) -> Result<()> {
        let (settings, output) = (self.rules.settings, &mut self.sink.text);
        let quote = settings.csv_quote_character;
        let (start, mut is_quoted) = (output.len(), false);
        self.rules.expansion.write(text, output, &mut |part, output| {
            if part.contains([settings.csv_separator, quote, '\n', '\r']) {
                is_quoted = true;
                let doubled = part.replace(quote, &String::from_iter([quote; 2]));
                output.push_str(&doubled.replace("\r\n", "\n").replace('\r', "\n"));
            } else {
                output.push_str(part);
            }
            Ok(())
        })?;
        if is_quoted {
            output.insert(start, quote);
            output.push(quote);
        }
        Ok(())
    }
}

fn invalid(cause: &str) -> Error {
    error!(SERE0025, "the result cannot be serialized as CSV: {cause}")
}
