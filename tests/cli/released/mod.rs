//! Programs against the library of each release. They are frozen: never edit one to make it compile.

mod first;
mod second;
