//! Cost against risk in characters.

use crate::report::number;
use crate::results::Evaluation;

const HEIGHT: usize = 16;
const LABEL_WIDTH: usize = 9;

/// On a logarithmic scale of risk, each point over those before it. `None` unless they span both axes.
pub fn plot(points: &[(char, &Evaluation)], width: usize) -> Option<String> {
    let placed = points
        .iter()
        .map(|&(symbol, point)| (symbol, [point.cost.total, point.risk_per_h.log10()]));
    let placed = Vec::from_iter(placed.filter(|point| point.1[1].is_finite()));
    let range = |axis: usize| {
        let values = || placed.iter().map(|point| point.1[axis]);
        values().reduce(f64::min).zip(values().reduce(f64::max)).filter(|(low, high)| low < high)
    };
    let ((least, most), (lowest, highest)) = (range(0)?, range(1)?);
    let columns = width - LABEL_WIDTH - 2;
    let mut grid = vec![vec![' '; columns]; HEIGHT];
    let cell = |share: f64, cells: usize| (share * (cells - 1) as f64).round() as usize;
    for (symbol, [cost, risk]) in placed {
        let row = cell((highest - risk) / (highest - lowest), HEIGHT);
        grid[row][cell((cost - least) / (most - least), columns)] = symbol;
    }
    let mut lines = vec![format!("{:>LABEL_WIDTH$}", "risk /h")];
    for (row, cells) in grid.iter().enumerate() {
        let risk = 10f64.powf(highest + (lowest - highest) * row as f64 / (HEIGHT - 1) as f64);
        let (label, axis) =
            if row % 3 == 0 { (format!("{risk:.1e}"), '┤') } else { (String::new(), '│') };
        lines.push(format!("{label:>LABEL_WIDTH$} {axis}{}", cells.iter().collect::<String>()));
    }
    let (least, most) = (number::amount(least), number::amount(most));
    let between = columns.saturating_sub(least.len() + most.len());
    lines.push(format!("{:LABEL_WIDTH$} └{}", "", "─".repeat(columns)));
    lines.push(format!("{:LABEL_WIDTH$}  {least}{:^between$}{most}", "", "cost"));
    Some(lines.join("\n"))
}
