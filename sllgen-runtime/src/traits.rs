//! The standard traits of a tree. None is derived, because derived code would recurse.

/// Implements the standard traits for a type that is a [`Node`](crate::Node).
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_tree_traits {
    ($node:ty) => {
        impl ::core::fmt::Debug for $node {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::debug(self, f)
            }
        }

        /// Spans are ignored.
        impl ::core::cmp::PartialEq for $node {
            fn eq(&self, other: &Self) -> bool {
                $crate::__private::equal(self, other)
            }
        }

        impl ::core::cmp::Eq for $node {}

        impl ::core::hash::Hash for $node {
            fn hash<H: ::core::hash::Hasher>(&self, state: &mut H) {
                $crate::__private::hash(self, state);
            }
        }
    };
}
