//! A part of the state, which components can hold without copying it.

use std::ops::{Deref, DerefMut};
use std::rc::Rc;

/// A value that is shared until it is changed.
///
/// A change to a part that anyone else still holds makes a copy. So two that lie at the same
/// address are alike, and a component can tell at no cost that it need not be drawn again.
#[derive(Debug, Default)]
pub struct Part<T>(Rc<T>);

impl<T> From<T> for Part<T> {
    fn from(value: T) -> Self {
        Self(Rc::new(value))
    }
}

impl<T> Clone for Part<T> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<T> PartialEq for Part<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Deref for Part<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: Clone> DerefMut for Part<T> {
    fn deref_mut(&mut self) -> &mut T {
        Rc::make_mut(&mut self.0)
    }
}
