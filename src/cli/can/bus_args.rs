//! The flags that describe a bus, its messages and its errors.

use crate::cli::column_args::ColumnArgs;
use crate::cli::times::positive_time;
use crate::input::can::values;
use crate::library::can_bus::Bus;
use crate::units::Rate;
use crate::units::parse::{self, Parsed};
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
pub struct RateArgs {
    /// The nominal bit rate, as 500kbit/s [default: the DBC file's Baudrate]
    #[arg(long, value_name = "B", value_parser = values::bitrate)]
    pub bitrate: Option<f64>,
    /// The bit rate of the data phase of CAN FD frames [default: the nominal one]
    #[arg(long, value_name = "B", value_parser = values::data_bitrate)]
    pub data_bitrate: Option<f64>,
}

#[derive(clap::Args)]
pub struct BusArgs {
    /// A DBC file, or a table with name, id, length and period_ms, and optionally deadline_ms,
    /// jitter_ms, offset_ms, sender, extended, fd and brs
    #[arg(value_name = "FILE")]
    file: PathBuf,
    #[command(flatten)]
    columns: ColumnArgs,
    #[command(flatten)]
    rates: RateArgs,
    /// Send every message as a CAN FD frame
    #[arg(long)]
    all_fd: bool,
    /// The least gap of the messages that have no period
    #[arg(long, value_name = "T", value_parser = positive_time)]
    default_period: Option<Duration>,
    /// Take the DBC file's GenMsgDelayTime as the least gap of messages that have no period
    #[arg(long)]
    least_gaps: bool,
    /// The rate of disturbances, as 30/s
    #[arg(long, value_name = "RATE", value_parser = parse::rate, help_heading = "Errors")]
    error_rate: Option<Rate>,
    /// The share of the disturbances that are bursts rather than single errors [default: 0]
    #[arg(long, value_name = "SHARE", value_parser = parse::share, help_heading = "Errors")]
    burst_share: Option<f64>,
    /// A burst holds 2/P - 1 errors on average [default: 0.04]
    #[arg(long, value_name = "P", value_parser = burst_p, help_heading = "Errors")]
    burst_p: Option<f64>,
    /// Measured sizes of bursts and how often each was seen, as 2:40,3:9,8:1
    #[arg(long, value_name = "LIST", value_parser = burst_count, help_heading = "Errors")]
    #[arg(conflicts_with = "burst_p", value_delimiter = ',')]
    burst_sizes: Vec<(u32, f64)>,
    /// The bit times that signalling one error takes [default: 31]
    #[arg(long, value_name = "N", value_parser = values::recovery_bits, help_heading = "Errors")]
    recovery_bits: Option<u32>,
}

impl BusArgs {
    pub fn bus(self) -> Bus {
        Bus {
            file: self.file,
            columns: self.columns.roles(),
            bitrate: self.rates.bitrate,
            data_bitrate: self.rates.data_bitrate,
            all_fd: self.all_fd,
            default_period: self.default_period,
            least_gaps: self.least_gaps,
            error_rate_per_s: self.error_rate.map(Rate::per_second),
            burst_share: self.burst_share,
            burst_p: self.burst_p,
            burst_sizes: self.burst_sizes,
            recovery_bits: self.recovery_bits,
        }
    }
}

fn burst_p(text: &str) -> Parsed<f64> {
    values::burst_law(text).and_then(|_| parse::share(text))
}

/// `2:40`, or `2` for once.
fn burst_count(entry: &str) -> Parsed<(u32, f64)> {
    let (size, count) = entry.split_once(':').unwrap_or((entry, "1"));
    values::burst_count(size, count)
}
