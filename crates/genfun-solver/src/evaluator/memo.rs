//! Values of indices, and the results that are kept for them.

use genfun_expr::Result;
use genfun_expr::graph::{Id, Index, Node};
use genfun_series::Rat;
use std::cell::RefCell;
use std::collections::HashMap;

/// The values of a node's indices, under which its result is kept.
pub(crate) type Key = Vec<Rat>;

/// Values of indices. A later entry hides an earlier one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bindings(Vec<(Index, Rat)>);

impl Bindings {
    /// Only n has a value.
    pub fn at(n: i64) -> Bindings {
        Bindings::default().with(Index::N, n)
    }

    pub fn with(mut self, index: Index, value: i64) -> Bindings {
        self.push(index, value);
        self
    }

    pub fn push(&mut self, index: Index, value: i64) {
        self.0.push((index, value.into()));
    }

    pub fn pop(&mut self) {
        self.0.pop();
    }

    pub fn get(&self, index: Index) -> Option<&Rat> {
        self.0.iter().rev().find(|entry| entry.0 == index).map(|entry| &entry.1)
    }

    /// The key of a node, if all its indices have values.
    pub fn key(&self, node: &Node) -> Option<Key> {
        node.indices.iter().map(|&index| self.get(index).cloned()).collect()
    }

    /// The key of a node that may be needed again: it is shared, or a loop around it leaves it
    /// alone.
    pub fn key_if_reused(&self, node: &Node) -> Option<Key> {
        let is_reused = node.uses > 1 || node.indices.len() < self.0.len();
        if is_reused { self.key(node) } else { None }
    }
}

/// The last result of each node.
pub(crate) struct Memo<V>(RefCell<HashMap<Id, (Key, Result<V>)>>);

impl<V> Default for Memo<V> {
    fn default() -> Self {
        Memo(RefCell::default())
    }
}

impl<V: Clone> Memo<V> {
    pub(super) fn recall(&self, id: Id, key: &Key) -> Option<Result<V>> {
        let results = self.0.borrow();
        results.get(&id).filter(|entry| entry.0 == *key).map(|entry| entry.1.clone())
    }

    /// Keeps a result. An interruption says nothing about the node, so it is not kept.
    pub(super) fn keep(&self, id: Id, key: Key, result: &Result<V>) {
        if !result.as_ref().is_err_and(|error| error.is_interruption()) {
            self.0.borrow_mut().insert(id, (key, result.clone()));
        }
    }
}
