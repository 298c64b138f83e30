//! The results of `bywire emi`, and the charts of a route.

mod fit;
mod limits;
mod map;
mod recording;
mod risk;
mod route;
mod sweep;
mod words;

pub use fit::FitResult;
pub use limits::{LimitsResult, Question};
pub use map::{MapResult, heat_map};
pub use recording::RecordingResult;
pub use risk::RiskResult;
pub use route::RouteResult;
pub use sweep::{SweepResult, sweep_chart};

pub use words::describe_loss;
