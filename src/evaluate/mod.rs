//! A design's figures and verdict. This is the only code that may call a design acceptable.

mod architecture;
mod assumptions;
pub mod capability;
mod cost;
pub mod degraded;
mod doubts;
mod evaluator;
mod failures;
mod figures;
mod levels;
mod missions;
pub mod network;
pub mod omissions;
mod rivals;
mod sil;
mod targets;
pub mod timing;
mod views;
mod warnings;

pub use architecture::{Architecture, Backing, Compiled};
pub use assumptions::{assumptions, illustrative};
pub use cost::{Cost, development, use_of};
pub use doubts::Doubts;
pub use evaluator::{Evaluator, Mttf};
pub use failures::Failures;
pub use figures::{Evaluation, FunctionFigures};
pub use levels::{AsilLimits, attained_sil, sil_limit};
pub use rivals::kindnesses;
pub use sil::{BlockSil, MOST_TOLERANCE};
pub use targets::{
    Check, Figure, Metric, Relation, Requirement, Target, keep_targets, meets_target,
};
pub use views::{Viewed, voters};
pub use warnings::warnings;
