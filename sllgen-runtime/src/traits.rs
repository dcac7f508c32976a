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

        /// Concrete syntax, on one line. `{:#}` lays it out to 80 columns, and `{:#60}` to 60.
        impl ::core::fmt::Display for $node {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::display(self, f)
            }
        }

        $crate::__impl_serialize!($node);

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

/// Chosen here, because a `cfg` within a macro would test the features of the user's crate.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_serialize {
    ($node:ty) => {
        impl $crate::__private::serde::Serialize for $node {
            fn serialize<__S: $crate::__private::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::__private::serialize(self, serializer)
            }
        }
    };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_serialize {
    ($node:ty) => {};
}
