//! Checks that projecting or streaming a case's source document does not change its result.

use xq_core::Name;
use xq_runtime::__private::{Bindings, Query, Writer};
use xq_runtime::{Environment, Input, Result, Sequence, Serialization};

pub(crate) struct Reading<'a> {
    pub query: &'a Query,
    pub environment: &'a Environment,
    pub variables: &'a [(Name, Sequence)],
    pub file: &'a str,
    pub uri: String,
}

impl Reading<'_> {
    /// Panics unless each way of reading that the query has writes the same as the `loaded` result.
    pub fn check(&self, loaded: &Sequence) {
        let Ok(expected) = self.written(|writer| writer.sequence(loaded)) else { return };
        let compare = |way: &str, actual: Result<String>| match actual {
            Ok(actual) => {
                assert!(actual == expected, "{way}: {actual:.300}\nloaded: {expected:.300}")
            }
            Err(error) => panic!("{way}: {error}"),
        };
        if self.query.projection.is_some() {
            compare("projected", self.written(|writer| writer.sequence(&self.projected()?)));
        }
        if let Some(streamed) = self.query.streamed {
            let stream = |input: Result<Input<'_>>| {
                self.written(|writer| {
                    streamed.stream(&input?, self.environment, self.variables, writer).map(drop)
                })
            };
            compare("streamed", stream(self.input()));
            compare("streamed in small parts", stream(self.input().map(Input::in_smallest_parts)));
        }
    }

    fn input(&self) -> Result<Input<'static>> {
        Ok(Input::open(self.file)?.named(self.file.to_owned(), Some(self.uri.clone())))
    }

    fn projected(&self) -> Result<Sequence> {
        let context_value = Some(self.query.project(&self.input()?, self.environment)?.value);
        let bindings =
            Bindings { context_value, variables: self.variables.to_vec(), functions: Vec::new() };
        self.query.evaluate(self.environment, &bindings)
    }

    fn written(&self, write: impl FnOnce(&mut Writer<'_>) -> Result<()>) -> Result<String> {
        let (serialization, mut bytes) =
            (Serialization::from_declared(self.query.serialization)?, Vec::new());
        let mut writer = Writer::new(&serialization, &mut bytes)?;
        write(&mut writer)?;
        writer.finish()?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}
