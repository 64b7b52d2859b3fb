//! The dynamic context of one run.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use xq_core::Name;

use super::available::Available;
use super::stack::Stack;
use super::{Bindings, Environment, Limits};
use crate::error::{Result, error};
use crate::tree::Node;
use crate::value::{DateTime, Item, Sequence, known};

/// How many calls and iterations pass between two looks at the cancellation and the clock.
const POLL_INTERVAL: u32 = 1024;

/// The state of one run of a query. The focus is not here: it is compiled to variables.
pub struct Context<'a> {
    environment: &'a Environment,
    bindings: &'a Bindings<'a>,
    globals: Box<[Global]>,
    stack: Stack,
    interruptible: bool,
    until_poll: Cell<u32>,
    identity: OnceCell<u64>,
    /// The maps and arrays whose identity was asked for, by address, each with its number.
    pinned: RefCell<BTreeMap<usize, (usize, Item)>>,
    available: OnceCell<Box<Available>>,
    now: OnceCell<DateTime>,
}

#[derive(Default)]
struct Global {
    value: OnceCell<Sequence>,
    started: Cell<bool>,
}

impl<'a> Context<'a> {
    /// Starts a run with room for `globals` global variables.
    pub fn new(environment: &'a Environment, bindings: &'a Bindings<'a>, globals: usize) -> Self {
        Self {
            environment,
            bindings,
            globals: (0..globals).map(|_| Global::default()).collect(),
            stack: Stack::new(),
            interruptible: environment.cancellation.is_some() || environment.deadline.is_some(),
            until_poll: Cell::new(0),
            identity: OnceCell::new(),
            pinned: RefCell::default(),
            available: OnceCell::new(),
            now: OnceCell::new(),
        }
    }

    pub(crate) fn environment(&self) -> &'a Environment {
        self.environment
    }

    pub(crate) fn limits(&self) -> &'a Limits {
        &self.environment.limits
    }

    pub(crate) fn available(&self) -> &Available {
        self.available.get_or_init(Box::default)
    }

    /// The document at `uri`, if the caller bound it or a node in it.
    pub(crate) fn bound_document(&self, uri: &str) -> Option<Node> {
        let Bindings { context_value, variables, .. } = self.bindings;
        let values = context_value.iter().chain(variables.iter().map(|(_, value)| value));
        let nodes = values.flat_map(Sequence::stored).filter_map(|item| item.as_node());
        let mut roots = nodes.map(|node| node.view().root());
        Some(roots.find(|root| root.document_uri() == Some(uri) && !root.is_projected())?.to_node())
    }

    /// The value of a global variable, which `initialize` computes on first use.
    #[inline]
    pub fn global(
        &self,
        index: usize,
        initialize: fn(&Context<'_>) -> Result<Sequence>,
    ) -> Result<&Sequence> {
        match self.globals.get(index).and_then(|global| global.value.get()) {
            Some(value) => Ok(value),
            None => self.initialize_global(index, initialize),
        }
    }

    #[cold]
    fn initialize_global(
        &self,
        index: usize,
        initialize: fn(&Context<'_>) -> Result<Sequence>,
    ) -> Result<&Sequence> {
        let global = self.globals.get(index).filter(|global| !global.started.replace(true));
        let global = global.ok_or_else(|| {
            error!(XQDY0054, "a global variable depends on its own value").fatal()
        })?;
        let value = self.resume(&mut || initialize(self));
        global.started.set(false);
        // The initializer is outside every `try`, whichever expression first needs its value.
        let value = value.map_err(|error| error.fatal())?;
        Ok(global.value.get_or_init(|| value))
    }

    /// What the caller supplied for the external variable `name`, or for the context value.
    pub fn external(&self, name: Option<&Name>) -> Option<&'a Sequence> {
        let Some(name) = name else {
            return self.bindings.context_value.as_ref();
        };
        let variables = self.bindings.variables.iter();
        variables.rev().find(|(bound, _)| bound == name).map(|(_, value)| value)
    }

    /// Calls the Rust function behind an external function declaration.
    pub fn call_host(&self, name: &Name, arguments: &mut [Sequence]) -> Result<Sequence> {
        let arity = arguments.len();
        match self.bindings.functions.iter().find(|host| host.0 == *name && host.1 == arity) {
            Some((_, _, function)) => function(arguments),
            None => Err(error!(XPST0017, "the external function {name}#{arity} was not supplied")),
        }
    }

    /// Whether a recursive call must go through [`resume`](Self::resume).
    #[inline(always)]
    pub fn must_pause(&self) -> bool {
        self.stack.is_short() || (self.interruptible && self.poll_is_due())
    }

    /// Checks for cancellation, then makes `call` with enough stack.
    #[cold]
    #[inline(never)]
    pub fn resume<T>(&self, call: &mut dyn FnMut() -> Result<T>) -> Result<T> {
        self.poll()?;
        if self.stack.is_short() {
            return self.stack.grow(self.limits().recursion_bytes, call);
        }
        call()
    }

    /// The same, for a call that owns its arguments.
    #[cold]
    #[inline(never)]
    pub fn resume_once<T>(&self, call: impl FnOnce() -> Result<T>) -> Result<T> {
        let mut call = Some(call);
        self.resume(&mut || known::some(call.take())())
    }

    /// Counts one iteration of a loop that may run for long, and fails if the query was stopped.
    #[inline(always)]
    pub fn tick(&self) -> Result<()> {
        if self.interruptible && self.poll_is_due() { self.poll() } else { Ok(()) }
    }

    #[inline]
    fn poll_is_due(&self) -> bool {
        self.until_poll.replace(self.until_poll.get().saturating_sub(1)) == 0
    }

    #[cold]
    fn poll(&self) -> Result<()> {
        self.until_poll.set(POLL_INTERVAL);
        self.environment.check_interruption()
    }

    /// The current date and time, which stand still once a query has asked for them.
    pub(crate) fn now(&self) -> DateTime {
        *self.now.get_or_init(DateTime::now)
    }

    /// A number for the item at `address`. The item is kept, so that no other gets its address.
    pub(crate) fn pin(&self, address: usize, item: &Item) -> usize {
        let mut pinned = self.pinned.borrow_mut();
        let number = pinned.len();
        pinned.entry(address).or_insert_with(|| (number, item.clone())).0
    }

    /// A number that no other run has.
    pub fn identity(&self) -> u64 {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        *self.identity.get_or_init(|| NEXT.fetch_add(1, Ordering::Relaxed))
    }

    /// Refuses a function item that reads the global variables of the run `identity` in another.
    ///
    /// Such a function cannot own them: a variable that held it would then never be freed.
    pub fn check_identity(&self, identity: u64) -> Result<()> {
        if self.identity() == identity {
            return Ok(());
        }
        Err(error!(XPDY0002, "a function that reads global variables was called outside its query"))
    }
}
