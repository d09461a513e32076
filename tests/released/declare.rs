//! Turns a list of declarations into checks that the library still has each of them.

pub use std::collections::BTreeMap;
pub use std::error::Error;
pub use std::fmt::{Debug, Display};
pub use std::hash::Hash;
pub use std::panic::{RefUnwindSafe, UnwindSafe};
pub use std::path::{Path, PathBuf};
pub use std::process::ExitCode;
pub use std::str::FromStr;
pub use std::sync::Arc;
pub use std::time::Duration;

pub use clap::ValueEnum;
pub use serde::Serialize;
pub use serde::de::DeserializeOwned;
pub use trivue::*;

/// Takes items much as the library declares them, with a type's traits after its name.
///
/// A type may have more fields, variants and traits than are listed, since none is exhaustive.
macro_rules! released {
    () => {};
    (struct $name:ident $(: $($bound:path),+)? { $($field:ident: $type:ty),* $(,)? }
        $($rest:tt)*
    ) => {
        implements!($name: $($($bound),+)?);
        $(const _: fn($name) -> $type = |it| it.$field;)*
        released!($($rest)*);
    };
    (enum $name:ident $(: $($bound:path),+)? {
        $($variant:ident $(($($tuple:tt)*))? $({$($fields:tt)*})?),* $(,)?
    } $($rest:tt)*) => {
        implements!($name: $($($bound),+)?);
        $(variant!($name::$variant $(($($tuple)*))? $({$($fields)*})?);)*
        released!($($rest)*);
    };
    (impl $name:ident {
        $(const $constant:ident: $type:ty;)*
        $(fn $method:ident $(<$life:lifetime>)? ($($input:ty),* $(,)?) $(-> $output:ty)?;)*
    } $($rest:tt)*) => {
        $(const _: $type = $name::$constant;)*
        const _: () = {
            // Only there to give `Self` its meaning.
            trait Methods {
                const EXIST: ();
            }
            impl Methods for $name {
                const EXIST: () = {
                    $(let _: $(for<$life>)? fn($($input),*) $(-> $output)? = Self::$method;)*
                };
            }
            <$name as Methods>::EXIST
        };
        released!($($rest)*);
    };
    (fn $function:ident($($input:ty),* $(,)?) -> $output:ty; $($rest:tt)*) => {
        const _: fn($($input),*) -> $output = trivue::$function;
        released!($($rest)*);
    };
    (type $name:ident = $type:ty; $($rest:tt)*) => {
        const _: fn($name) -> $type = std::convert::identity;
        released!($($rest)*);
    };
}

/// Every public type can also cross threads and `catch_unwind`.
macro_rules! implements {
    ($name:ident: $($bound:path),*) => {
        const _: () = {
            const fn has<T: $($bound +)* Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
            has::<$name>()
        };
    };
}

/// A variant must be buildable from its fields. One that ends in `..` can only be taken apart.
macro_rules! variant {
    ($name:ident::$variant:ident) => {
        const _: fn($name) -> bool = |it| matches!(it, $name::$variant);
    };
    ($name:ident::$variant:ident($($type:ty),+)) => {
        const _: fn($($type),+) -> $name = $name::$variant;
    };
    ($name:ident::$variant:ident { $($field:ident: $type:ty),+ }) => {
        const _: fn($($type),+) -> $name = |$($field),+| $name::$variant { $($field),+ };
    };
    ($name:ident::$variant:ident { $($field:ident: $type:ty,)+ .. }) => {
        const _: fn($name) -> Option<($($type,)+)> = |it| match it {
            $name::$variant { $($field,)+ .. } => Some(($($field,)+)),
            _ => None,
        };
    };
}
