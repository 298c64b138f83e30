//! The points of a front that are worth a name.

use crate::search::ending::Front;
use crate::study::{Asil, Study};

/// Indexes into a front's points.
#[derive(Debug, Clone, Default)]
pub struct Marks {
    /// For each ASIL that a point attains, the cheapest point with that ASIL or a higher one.
    pub cheapest: Vec<(Asil, usize)>,
    /// Where more cost stops buying much: the point furthest below the line from the first to the
    /// last, with the risk on a logarithmic scale.
    pub knee: Option<usize>,
}

impl Front {
    pub fn marks(&self, study: &Study) -> Marks {
        let functions = study.risk_functions();
        let first_with = |asil: Asil| {
            Some((asil, self.points.iter().position(|point| point.asil(&functions) >= asil)?))
        };
        Marks {
            cheapest: Asil::ALL[1..].iter().filter_map(|&a| first_with(a)).collect(),
            knee: self.with.map_or_else(|| self.knee(), |_| None),
        }
    }

    fn knee(&self) -> Option<usize> {
        let points =
            self.points.iter().enumerate().map(|(i, point)| (i, point.cost.total, point.risk.ln()));
        let points: Vec<(usize, f64, f64)> = points.filter(|point| point.2.is_finite()).collect();
        let (first, last) = (points.first()?, points.last()?);
        let depth = |point: &(usize, f64, f64)| {
            (point.2 - first.2) / (last.2 - first.2) - (point.1 - first.1) / (last.1 - first.1)
        };
        let below = points.iter().filter(|point| depth(point) > 0.0);
        below.max_by(|a, b| depth(a).total_cmp(&depth(b))).map(|point| point.0)
    }
}

impl Marks {
    /// The marks of one point: `ASIL C`, `knee`.
    pub fn of(&self, point: usize) -> Vec<String> {
        let asils = self
            .cheapest
            .iter()
            .filter(|mark| mark.1 == point)
            .map(|mark| format!("ASIL {}", mark.0));
        asils.chain((self.knee == Some(point)).then(|| "knee".into())).collect()
    }
}
