//! The network's timing, and each route against the cycle and the loss.

use super::phrases::note_left_out;
use super::{cycle, links};
use crate::evaluate::network::{NetworkFigures, Setting};
use crate::evaluate::{Evaluation, Target};
use crate::report::document::model::{MOST_SWEPT, Report, RouteDetail};
use crate::report::emi::{describe_loss, heat_map, sweep_chart};
use crate::report::number::{amount, figure, hours};
use crate::report::plot::HeatMap;
use crate::report::words::targets::verdict;
use crate::report::{Figure, Listing, Page};
use crate::report::{Table, row, words};
use crate::results::LeftOut;
use crate::study::{Protocol, Route, Schedule, Study};

const SHOWN_ZONES: usize = 20;

pub fn add(page: &mut Page, report: &Report) {
    let (study, Some(chosen)) = (report.study, &report.judged) else { return };
    let Some((figures, setting)) = chosen.network.as_ref().zip(Setting::of(study, &chosen.design))
    else {
        return;
    };
    page.listing(timing(&setting, figures));
    if study.routes.is_empty() {
        page.paragraph("The study has no routes, so interference is not assessed.");
        cycle::add(page, report, &setting);
        return;
    }
    let run = setting.link().tolerated_losses.saturating_add(1);
    let on_can = match setting.bus.protocol {
        Protocol::Can(_) => ", or in a zone with an error rate as the section on CAN says",
        Protocol::Tdma { .. } => "",
    };
    page.paragraph(format!(
        "A trip fails if any zone of its route takes a run of {}. A channel loses a cycle with the \
         zone's loss probability times the bus's susceptibility{on_can}.",
        words::counted(run, "lost cycle")
    ));
    page.listing(overview(study, chosen, figures));
    cycle::add(page, report, &setting);
    note_left_out(page, report, &[LeftOut::Routes, LeftOut::SafeCycles]);
    for (at, (route, detail)) in study.routes.iter().zip(&report.details.routes).enumerate() {
        page.anchored_heading(format!("Route {}", route.name), links::route(at));
        page.listing(zones(route, detail, &setting));
        if matches!(setting.bus.protocol, Protocol::Tdma { .. }) {
            charts(page, at, route, detail, &setting);
        }
    }
}

fn timing(setting: &Setting, figures: &NetworkFigures) -> Listing {
    let (network, link) = (setting.network, setting.link());
    let delay = figures.delay.map_or("below zero".into(), |delay| delay.to_string());
    let most = network.max_delay.map(|most| format!(", of {most} allowed")).unwrap_or_default();
    let mut table = Table::new(["Setting", "Value"]);
    table.push(row!["Cycle", setting.cycle.to_string()]);
    if let Protocol::Tdma(Schedule { slot, idle, max_cycle, max_slots }) = setting.bus.protocol {
        let slots = u64::from(setting.replicas) + u64::from(network.other_slots);
        table.push(row!["Slots", format!("{slots} of {slot}, which take {}", slot.times(slots))]);
        table.rows.extend((idle.0 > 0).then(|| row!["Idle time in each cycle", idle.to_string()]));
        table.rows.extend(max_cycle.map(|most| row!["Longest cycle of the bus", most.to_string()]));
        table.rows.extend(max_slots.map(|most| row!["Most slots of the bus", most]));
    }
    table.push(row!["Worst-case pure delay", delay + &most]);
    let (susceptibility, diversity) = (amount(link.susceptibility), amount(link.diversity));
    let channels =
        format!("{}, of susceptibility {susceptibility} and diversity {diversity}", link.channels);
    table.push(row!["Channels", channels]);
    let (loss, diversity) = (figure(link.producer_loss.value()), amount(link.producer_diversity));
    let replicas = format!("{}, of loss {loss} and diversity {diversity}", link.replicas);
    table.push(row!["Replicas of the control frame", replicas]);
    if network.tolerance.is_some() {
        table.push(row!["Lost cycles tolerated in a row", link.tolerated_losses]);
    }
    Listing::new("The network as designed", table)
}

fn overview(study: &Study, chosen: &Evaluation, figures: &NetworkFigures) -> Listing {
    let header = ["Route", "One trip every", "Degraded", "Failure per trip", "Target", "Verdict"];
    let mut table = Table::new(header).align_right(1..5);
    let mut met = vec![None; study.routes.len()];
    for check in &chosen.checks {
        if let Target::Route(route) = check.target {
            met[route] = Some(check.met);
        }
    }
    for ((route, figures), met) in study.routes.iter().zip(&figures.routes).zip(&met) {
        table.push(row![
            &route.name,
            route.every.map_or("not given".into(), |every| hours(every.0)),
            figure(figures.degraded.value()),
            figure(figures.failure.value()),
            route.target.map_or("none".into(), |target| figure(target.value())),
            met.map(verdict)
        ]);
    }
    Listing::new("The routes", table).with_verdicts(5, met).noting(
        "Degraded: the failure per trip with one channel and one replica left. The verdict is for \
         all of them working.",
    )
}

fn zones(route: &Route, detail: &RouteDetail, setting: &Setting) -> Listing {
    let mut shown: Vec<usize> = (0..route.zones.len()).collect();
    shown.sort_by(|&a, &b| detail.zones[b].value().total_cmp(&detail.zones[a].value()));
    shown.truncate(SHOWN_ZONES);
    shown.sort_unstable();
    let mut table = Table::new(["Zone", "Loss", "Duration", "Cycles", "Failure"]).align_right(2..5);
    for at in shown {
        let zone = &route.zones[at];
        let loss = match (zone.error_rate, &setting.bus.protocol) {
            (Some(rate), Protocol::Can(_)) => format!("{} errors /s", figure(rate.per_second())),
            _ => describe_loss(&zone.loss),
        };
        table.push(row![
            zone.name.clone().unwrap_or_else(|| format!("zone {}", at + 1)),
            loss,
            zone.duration.to_string(),
            zone.cycles(setting.cycle),
            figure(detail.zones[at].value())
        ]);
    }
    let caption = match route.zones.len() {
        all if all > SHOWN_ZONES => {
            format!("The {SHOWN_ZONES} worst of the {all} zones of {}", route.name)
        }
        _ => format!("The zones of {}", route.name),
    };
    let note = route.source.as_ref().map(|source| format!("Source: {source}"));
    Listing::new(caption, table).with_notes(note)
}

fn charts(page: &mut Page, at: usize, route: &Route, detail: &RouteDetail, setting: &Setting) {
    let chosen = Some(("chosen", setting.cycle));
    let sweep = detail.sweep.iter().map(|sweep| {
        let caption = "The route at other cycles, with the chosen bus and replicas.";
        Figure::new(format!("sweep-{}", at + 1), caption, sweep_chart(route, sweep, chosen).svg())
    });
    let map = detail.map.iter().map(|map| {
        let caption = "The same under weaker and stronger interference. All of the route's losses \
                       are scaled together. The ring's row is at the route's own loss.";
        let points = detail.sweep.iter().flat_map(|sweep| &sweep.points);
        let drawn = HeatMap {
            is_barred: points.map(|sweep_point| !sweep_point.fits).collect(),
            ..heat_map(route, map, chosen)
        };
        Figure::new(format!("map-{}", at + 1), caption, drawn.svg())
    });
    let figures: Vec<Figure> = sweep.chain(map).collect();
    let is_short = figures.len() < 2 && !detail.is_cut_short;
    page.figures(figures);
    if is_short {
        page.paragraph(format!(
            "Charts are left out of very long routes, and after the first {MOST_SWEPT}. \
             `bywire emi sweep` and `bywire emi map` draw them."
        ));
    }
}
