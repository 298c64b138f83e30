//! Users' files into checked types, with errors that name the file and the line.

pub mod builtin;
pub mod can;
pub mod chain;
pub mod emi;
pub mod mil217;
pub mod source;
pub mod table;
pub mod text;
pub mod yaml;
