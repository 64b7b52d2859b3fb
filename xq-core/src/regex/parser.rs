//! Parsing branches, groups, quantifiers and assertions.

use super::source::Source;
use super::{Assertion, Class, Flags, Group, Invalid, Pattern, Quantifier, Term, class};

/// The openings of lookaround after `(`, in both spellings; whether each looks behind, and negates.
const LOOKAROUND: [(&str, &str, bool, bool); 4] = [
    ("?=", "*positive_lookahead:", false, false),
    ("?!", "*negative_lookahead:", false, true),
    ("?<=", "*positive_lookbehind:", true, false),
    ("?<!", "*negative_lookbehind:", true, true),
];

pub(super) fn parse(pattern: &str, flags: Flags) -> Result<Pattern, Invalid> {
    if flags.quoted {
        let terms = pattern.chars().map(|character| Term::Character(Class::single(character)));
        return Ok(Pattern { term: Term::Sequence(terms.collect()), groups: Vec::new(), flags });
    }
    let source = Source::new(pattern, flags);
    let mut parser =
        Parser { source, flags, groups: Vec::new(), open: Vec::new(), in_lookahead: false };
    let term = parser.choice()?;
    if parser.source.take().is_some() {
        return Err(parser.source.invalid("`)` closes nothing"));
    }
    Ok(Pattern { term, groups: parser.groups, flags })
}

struct Parser<'a> {
    source: Source<'a>,
    flags: Flags,
    groups: Vec<Group>,
    /// The numbers of the groups whose `)` is still to come.
    open: Vec<usize>,
    in_lookahead: bool,
}

impl Parser<'_> {
    fn choice(&mut self) -> Result<Term, Invalid> {
        let mut branches = vec![self.branch()?];
        while self.source.skip("|") {
            branches.push(self.branch()?);
        }
        Ok(lone_or(Term::Choice, branches))
    }

    fn branch(&mut self) -> Result<Term, Invalid> {
        let mut pieces = Vec::new();
        while let Some(first) = self.source.take_if(continues_branch) {
            pieces.push(match self.assertion(first)? {
                Some(assertion) => assertion,
                None => self.quantified_atom(first)?,
            });
        }
        Ok(lone_or(Term::Sequence, pieces))
    }

    fn assertion(&mut self, first: char) -> Result<Option<Term>, Invalid> {
        Ok(Some(Term::Assertion(match first {
            '^' if self.flags.multiline => Assertion::LineStart,
            '$' if self.flags.multiline => Assertion::LineEnd,
            '^' => Assertion::Start,
            '$' => Assertion::End,
            '\\' if self.source.skip("b") => Assertion::WordBoundary,
            '\\' if self.source.skip("B") => Assertion::NotWordBoundary,
            '(' => return self.lookaround(),
            _ => return Ok(None),
        })))
    }

    fn lookaround(&mut self) -> Result<Option<Term>, Invalid> {
        let mut kinds = LOOKAROUND.into_iter();
        let kind =
            kinds.find(|(short, long, ..)| self.source.skip(short) || self.source.skip(long));
        let Some((.., behind, negated)) = kind else { return Ok(None) };
        if behind {
            return Ok(Some(Term::Lookbehind { negated, branches: self.simple_branches()? }));
        }
        let outer = std::mem::replace(&mut self.in_lookahead, true);
        let term = Box::new(self.parenthesized()?);
        self.in_lookahead = outer;
        Ok(Some(Term::Lookahead { negated, term }))
    }

    fn simple_branches(&mut self) -> Result<Vec<Vec<Class>>, Invalid> {
        let mut branches = Vec::new();
        while branches.is_empty() || self.source.skip("|") {
            let mut classes = Vec::new();
            while let Some(first) = self.source.take_if(continues_branch) {
                if "(?*+{^$".contains(first) {
                    return Err(self.source.invalid("a lookbehind holds only characters and `|`"));
                }
                classes.push(self.character(first)?);
            }
            branches.push(classes);
        }
        self.source.expect(")")?;
        Ok(branches)
    }

    fn quantified_atom(&mut self, first: char) -> Result<Term, Invalid> {
        let atom = match (first, self.source.peek()) {
            ('(', _) => self.group()?,
            ('\\', Some('1'..='9' | 'k')) => self.back_reference()?,
            _ => Term::Character(self.character(first)?),
        };
        let (minimum, maximum) = match self.source.take_if(|next| "?*+{".contains(next)) {
            Some('?') => (0, 1),
            Some('*') => (0, usize::MAX),
            Some('+') => (1, usize::MAX),
            Some(_) => self.quantity()?,
            None => return Ok(atom),
        };
        let greedy = !self.source.skip("?");
        Ok(Term::Repeat(Box::new(atom), Quantifier { minimum, maximum, greedy }))
    }

    fn quantity(&mut self) -> Result<(usize, usize), Invalid> {
        let minimum =
            self.number().ok_or_else(|| self.source.invalid("a number must follow `{`"))?;
        let maximum =
            if self.source.skip(",") { self.number().unwrap_or(usize::MAX) } else { minimum };
        self.source.expect("}")?;
        if minimum > maximum {
            return Err(self.source.invalid(&format!("{minimum} is more than {maximum}")));
        }
        Ok((minimum, maximum))
    }

    fn number(&mut self) -> Option<usize> {
        let digits = self.source.take_while(|character| character.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }

    fn character(&mut self, first: char) -> Result<Class, Invalid> {
        match first {
            '.' if self.flags.dot_all => Ok(Class::Exactly(&[]).complement()),
            '.' => Ok(Class::Exactly(&[('\n', '\n'), ('\r', '\r')]).complement()),
            '[' => class::expression(&mut self.source),
            '\\' => class::escape(&mut self.source),
            '?' | '*' | '+' | '{' => {
                Err(self.source.invalid(&format!("`{first}` has nothing to repeat")))
            }
            ']' | '}' => Err(self.source.invalid(&format!("`{first}` must be escaped"))),
            _ => Ok(Class::single(first)),
        }
    }

    fn group(&mut self) -> Result<Term, Invalid> {
        if self.source.skip("?:") {
            return self.parenthesized();
        }
        let name = if self.source.skip("?<") { Some(self.name()?) } else { None };
        if let Some(name) = name.as_deref().filter(|name| self.group_named(name).is_some()) {
            return Err(self.source.invalid(&format!("two groups are named `{name}`")));
        }
        let parent = self.open.last().copied().unwrap_or(0);
        self.groups.push(Group { name, parent, in_lookahead: self.in_lookahead });
        let number = self.groups.len();
        self.open.push(number);
        let term = self.parenthesized()?;
        self.open.pop();
        Ok(Term::Capture(number, Box::new(term)))
    }

    fn parenthesized(&mut self) -> Result<Term, Invalid> {
        self.source.descend()?;
        let term = self.choice()?;
        self.source.expect(")")?;
        self.source.ascend();
        Ok(term)
    }

    fn back_reference(&mut self) -> Result<Term, Invalid> {
        let number = if self.source.skip("k") {
            self.source.expect("<")?;
            let name = self.name()?;
            self.group_named(&name)
        } else {
            // Digits after the first belong to the number only while such a group exists.
            let mut number = 0;
            while let Some(digit) = self.source.peek().and_then(|next| next.to_digit(10)) {
                let longer = number * 10 + digit as usize;
                if number > 0 && longer > self.groups.len() {
                    break;
                }
                number = longer;
                self.source.take();
            }
            Some(number)
        };
        number
            .filter(|number| *number <= self.groups.len() && !self.open.contains(number))
            .map(Term::BackReference)
            .ok_or_else(|| self.source.invalid("a back-reference must come after its whole group"))
    }

    fn name(&mut self) -> Result<String, Invalid> {
        let name = self.source.take_while(|character| character.is_ascii_alphanumeric());
        if !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
            return Err(self.source.invalid("a group's name must start with a letter"));
        }
        self.source.expect(">")?;
        Ok(name)
    }

    fn group_named(&self, name: &str) -> Option<usize> {
        Some(self.groups.iter().position(|group| group.name.as_deref() == Some(name))? + 1)
    }
}

fn continues_branch(character: char) -> bool {
    !matches!(character, '|' | ')')
}

fn lone_or(combine: fn(Vec<Term>) -> Term, terms: Vec<Term>) -> Term {
    <[Term; 1]>::try_from(terms).map_or_else(combine, |[term]| term)
}
