//! Expands the templates of the grammar.

use crate::grammar::Templates;

type Grammar = fn(&str) -> (Templates, Templates);

pub struct Generator {
    grammar: Grammar,
    state: u64,
    /// The variables in scope, each with its sort.
    scope: Vec<(&'static str, String)>,
    names: usize,
}

impl Generator {
    pub fn new(grammar: Grammar, seed: u64) -> Self {
        Self { grammar, state: seed, scope: Vec::new(), names: 0 }
    }

    /// SplitMix64.
    fn below(&mut self, limit: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % limit as u64) as usize
    }

    /// A random expression of a sort, nested at most `depth` deep.
    pub fn expand(&mut self, sort: &'static str, depth: usize) -> String {
        let variables = self.scope.iter().filter(|(own, _)| *own == sort);
        let variables: Vec<_> = variables.map(|(_, name)| name.clone()).collect();
        let (leaves, branches) = (self.grammar)(sort);
        let is_leaf = depth == 0 || branches.is_empty() || self.below(6) == 0;
        if !variables.is_empty() && self.below(4) < if is_leaf { 3 } else { 1 } {
            return variables[self.below(variables.len())].clone();
        }
        let choices = if is_leaf { leaves } else { branches };
        let template = choices[self.below(choices.len())];
        let text = self.fill(template, depth.saturating_sub(1));
        if branches.is_empty() { text } else { format!("({text})") }
    }

    fn fill(&mut self, template: &'static str, depth: usize) -> String {
        let outer = self.scope.len();
        let (mut text, mut names) = (String::new(), Vec::new());
        for (index, piece) in template.split('`').enumerate() {
            match (index % 2, piece.split_once(':')) {
                (0, _) => text += piece,
                (_, Some((number, sort))) => self.scope.push((sort, numbered(&names, number))),
                (_, None) if piece == "$" => {
                    self.names += 1;
                    names.push(format!("$v{}", self.names));
                    text += &names[names.len() - 1];
                }
                (_, None) if piece.parse::<usize>().is_ok() => text += &numbered(&names, piece),
                (_, None) => text += &self.expand(piece, depth),
            }
        }
        self.scope.truncate(outer);
        text
    }
}

fn numbered(names: &[String], number: &str) -> String {
    names[number.parse::<usize>().unwrap()].clone()
}
