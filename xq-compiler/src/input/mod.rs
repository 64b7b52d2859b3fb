//! How a query reads an XML input: whole, projected or streamed.
//!
//! `reach` finds the paths that the optimized query can follow, which is the projection. `streaming`
//! rewrites a copy of the query to run on one part of its input after another, along the `spine` of
//! its paths. When either cannot be sure, it names an [`Obstacle`] and more of the input is kept.

mod built_ins;
mod paths;
mod reach;
mod source;
mod spine;
mod streaming;

use std::fmt::Write;

use xq_core::NameTest;
use xq_core::projection::{Keep, Path};

use self::paths::Paths;
use self::spine::Passing;
use self::streaming::Streamer;
use crate::ir::Program;
use crate::optimize::optimize;
use crate::types::{Parameters, infer};
use crate::{Sources, Span};

/// The serialization parameters under which a start tag can be written before the content is known.
const PLAIN_PARAMETERS: [(&str, Option<&str>); 8] = [
    ("byte-order-mark", None),
    ("encoding", None),
    ("indent", Some("no")),
    ("indent", Some("false")),
    ("media-type", None),
    ("method", Some("xml")),
    ("omit-xml-declaration", None),
    ("version", None),
];

/// An expression that rules out projection or streaming.
#[derive(Clone)]
pub struct Obstacle {
    span: Span,
    /// What follows the expression in a sentence.
    cause: String,
}

impl Obstacle {
    fn new(span: Span, cause: &str) -> Self {
        Self { span, cause: cause.to_owned() }
    }

    fn describe(&self, sources: &Sources) -> String {
        let Span { source, start, end } = self.span;
        let text = sources.get(source).text.get(start as usize..end as usize).unwrap_or_default();
        let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let excerpt: String = words.chars().take(60).collect();
        let (more, position) =
            (if excerpt == words { "" } else { "…" }, sources.position(self.span));
        format!("`{excerpt}{more}` at {}:{} {}", position.line, position.column, self.cause)
    }
}

/// What is known about how a query reads its input.
pub struct Reading {
    projection: Result<Paths, Obstacle>,
    /// Absent if it was not asked for.
    stream: Option<Result<(Program, Paths), Obstacle>>,
}

impl Reading {
    /// Analyzes an `optimized` query, unless it ignores its context value.
    ///
    /// The streamed form is made from the query as it was `checked`, since the optimizer does better
    /// when it knows that the context value is one document.
    pub fn of(optimized: &Program, checked: Option<Program>) -> Option<Self> {
        let [entry] = optimized.entries[..] else { return None };
        let body = &optimized.functions[entry.0].body;
        source::find_input(optimized, body)?;
        let projection = reach::reach(optimized, body, &Passing::default());
        let stream = checked.map(|checked| match &projection {
            Ok(_) => stream(checked),
            Err(obstacle) => Err(obstacle.clone()),
        });
        Some(Self { projection, stream })
    }

    /// The paths to keep, unless that is everything.
    pub fn projection(&self) -> Option<&[Path]> {
        let paths = &self.projection.as_ref().ok()?.list;
        let is_everything = |path: &Path| path.keep == Keep::Subtree && covers_document(path);
        (!paths.iter().any(is_everything)).then_some(paths)
    }

    /// The streamed form of the query, and its paths.
    pub fn stream(&self) -> Option<(&Program, &[Path])> {
        let (program, paths) = self.stream.as_ref()?.as_ref().ok()?;
        Some((program, &paths.list))
    }

    /// The lines about the input in a plan.
    pub fn explain(&self, sources: &Sources) -> String {
        let mut lines = match &self.stream {
            None => String::new(),
            Some(Ok((_, paths))) => {
                let is_outermost = |&index: &usize| !paths.is_below(index, |path| path.is_unit);
                let units = (0..paths.list.len()).filter(|&index| paths.list[index].is_unit);
                let units: Vec<_> =
                    units.filter(is_outermost).map(|unit| paths.spell(unit)).collect();
                let units = if units.is_empty() { "node".to_owned() } else { units.join(" or ") };
                format!("streams: yes, holding one {units} at a time\n")
            }
            Some(Err(obstacle)) => format!("streams: no, {}\n", obstacle.describe(sources)),
        };
        _ = match &self.projection {
            Ok(paths) if self.projection().is_some() => writeln!(lines, "keeps: {}", kept(paths)),
            Ok(_) => writeln!(lines, "keeps: everything"),
            Err(obstacle) => writeln!(lines, "keeps: everything, {}", obstacle.describe(sources)),
        };
        lines + "\n"
    }
}

fn stream(mut program: Program) -> Result<(Program, Paths), Obstacle> {
    source::assume_document(&mut program);
    optimize(&mut program);
    let (entry, part) = (program.entries[0].0, program.variables.add("part"));
    let body = source::expose(&program, &program.functions[entry].body, part)?;
    let is_plain = |(name, value): &(String, String)| {
        PLAIN_PARAMETERS
            .iter()
            .any(|plain| plain.0 == name && plain.1.is_none_or(|it| it == value.trim()))
    };
    let can_open = program.serialization.iter().all(is_plain);
    let mut streamer =
        Streamer { variables: &mut program.variables, part, passing: Passing::default(), can_open };
    let body = streamer.write(body)?;
    let Streamer { passing, .. } = streamer;
    program.functions[entry].body = body;
    infer(&mut program, Parameters::Passed);

    let paths = reach::reach(&program, &program.functions[entry].body, &passing)?;
    let mut whole = paths.list.iter().zip(&paths.causes).filter(|(path, _)| covers_document(path));
    if let Some(span) = whole.find_map(|(_, cause)| *cause) {
        return Err(Obstacle::new(span, "has to be held whole, and is all of the document"));
    }
    Ok((program, paths))
}

/// Whether a path selects the document node or its element.
fn covers_document(path: &Path) -> bool {
    path.parent == 0 && (!path.is_descendant || path.name == NameTest::ANY)
}

/// The outermost things that a projection keeps, as paths.
fn kept(paths: &Paths) -> String {
    let mut kept = Vec::new();
    for (index, path) in paths.list.iter().enumerate() {
        if paths.is_below(index, |outer| outer.keep == Keep::Subtree) {
            continue;
        }
        let spelled = paths.spell(index);
        match path.keep {
            Keep::Subtree => {
                kept.push(format!("{spelled} (whole)"));
                continue;
            }
            Keep::Children => kept.push(format!("{spelled}/node()")),
            Keep::Element if index > 0 => kept.push(spelled.clone()),
            _ => {}
        }
        kept.extend(path.attributes.iter().map(|name| format!("{spelled}/@{name}")));
    }
    if kept.is_empty() { "the outermost element".to_owned() } else { kept.join(", ") }
}
