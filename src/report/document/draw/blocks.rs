//! A function's reliability block diagram. A series that is too long runs on in the next row.

use super::names::Shortened;
use super::sketch::{INK, Label, Paint, Point, SOFT_INK, Sketch, TEXT};
use crate::reliability::{Gate, Node};
use crate::report::plot::text_width;
use crate::study::{BlockId, Design, Function, Study, Units};
use rustc_hash::{FxHashMap, FxHashSet};

/// A block with more units shows each kind once, with its count.
const MOST_UNITS: u32 = 4;
const UNIT_HEIGHT: f64 = 22.0;
const UNIT_PITCH: f64 = 28.0;
const LINE: f64 = 18.0;
/// From a box or a branch to the rail that joins it to others.
const STUB: f64 = 8.0;
const GAP: f64 = 12.0;
const VOTE_WIDTH: f64 = 44.0;
const END: f64 = 12.0;
/// From the edge of a lane's band to what is in it.
const BAND: f64 = 6.0;

/// A part of the diagram, with a wire into its left edge and one out of its right edge.
struct Piece {
    sketch: Sketch,
    width: f64,
    height: f64,
    entry: f64,
    exit: f64,
}

struct Drawer<'a> {
    study: &'a Study,
    design: &'a Design,
    notes: &'a Notes,
    function: &'a str,
    unit_width: f64,
    /// What is shown of the names of blocks, and of the texts of boxes.
    names: Shortened,
    boxes: Shortened,
}

/// The blocks that a diagram marks.
#[derive(Default)]
pub struct Notes {
    /// Those that several branches share.
    pub shared: FxHashSet<BlockId>,
    pub single_points: FxHashSet<BlockId>,
    /// Lines for below a block, such as its tasks.
    pub remarks: FxHashMap<BlockId, Vec<String>>,
}

/// The diagram in about `width` px, or more if its gates are deeply nested.
pub fn block_diagram(
    study: &Study,
    design: &Design,
    function: &Function,
    needs: &Gate,
    notes: &Notes,
    width: f64,
) -> String {
    let mut drawer = Drawer {
        study,
        design,
        notes,
        function: &function.name,
        unit_width: 0.0,
        names: Shortened::default(),
        boxes: Shortened::default(),
    };
    let widths = needs.blocks().into_iter().flat_map(|block| {
        let units = drawer.units(block).into_iter().map(|unit| text_width(&unit, TEXT) + 8.0);
        let remarks = notes
            .remarks
            .get(&block)
            .into_iter()
            .flatten()
            .map(|remark| text_width(remark, TEXT) - 2.0 * STUB);
        units
            .chain(remarks)
            .chain([text_width(&study.blocks[block].name, TEXT * 1.05) - 2.0 * STUB])
    });
    let widest = widths.fold(0.0, f64::max);
    drawer.unit_width = (widest / 2.0).ceil().clamp(36.0, 100.0) * 2.0;
    let (blocks, room) = (|| design.present().map(|entry| entry.0), drawer.unit_width);
    drawer.names = Shortened::new(
        blocks().map(|block| study.blocks[block].name.clone()),
        TEXT * 1.05,
        room + 2.0 * STUB + 4.0,
    );
    let kinds = design.blocks.iter().flatten().map(|&kind| study.units_name(&[kind]));
    drawer.boxes = Shortened::new(
        blocks().flat_map(|block| drawer.units(block)).chain(kinds),
        TEXT,
        room - 4.0,
    );
    let whole = drawer.gate(needs, width - 2.0 * END);
    let (mut sketch, right) = (Sketch::default(), END + whole.width);
    sketch.place(&whole.sketch, (END, 2.0));
    for (x, y) in [(0.0, whole.entry + 2.0), (right, whole.exit + 2.0)] {
        sketch.wire(&[(x, y), (x + END, y)], INK);
        let tip = if x == 0.0 { x } else { x + END - 4.0 };
        sketch.rectangle((tip, y - 2.0), (4.0, 4.0), Paint(INK, INK));
    }
    let title = format!("Reliability block diagram of {}", function.name);
    sketch.svg(&title, (right + END + 1.0, whole.height + 6.0))
}

impl Drawer<'_> {
    fn node(&self, node: &Node, room: f64) -> Piece {
        match node {
            Node::Block(block) => self.block(*block, room),
            Node::Gate(gate) => self.gate(gate, room),
        }
    }

    fn gate(&self, gate: &Gate, room: f64) -> Piece {
        if gate.is_series() {
            return series(
                gate.entries.iter().map(|node| self.node(node, room - 2.0 * STUB)).collect(),
                room,
            );
        }
        let is_plain = gate.need == 1 && !gate.masks;
        let vote =
            (!is_plain).then(|| (format!("{}/{}", gate.need, gate.entries.len()), gate.masks));
        let room = room - 2.0 * STUB - if is_plain { 0.0 } else { VOTE_WIDTH + GAP };
        let branch = |(node, number): (&Node, usize)| match node.as_gate() {
            Some(inner) if inner.is_series() && inner.entries.len() > 1 => lane(
                self.gate(inner, room - 2.0 * BAND),
                &format!("branch {number} of {}", gate.entries.len()),
            ),
            _ => self.node(node, room),
        };
        parallel(gate.entries.iter().zip(1..).map(branch).collect(), vote)
    }

    /// The text of each of a block's boxes.
    fn units(&self, block: BlockId) -> Vec<String> {
        let units = &self.design.blocks[block];
        if Units::total(units) > MOST_UNITS {
            return units.iter().map(|&kind| self.study.units_name(&[kind])).collect();
        }
        let each = |kind: &Units| vec![self.study.variant_name(kind.variant); kind.count as usize];
        units.iter().flat_map(each).collect()
    }

    /// Its name above its units, and below them how many it needs and its marks. Units that are all
    /// needed stand in series, in one box for each kind if there is no room for more.
    fn block(&self, id: BlockId, room: f64) -> Piece {
        let (block, chosen, mut units) =
            (&self.study.blocks[id], &self.design.blocks[id], self.units(id));
        let (count, pitch) = (Units::total(chosen), self.unit_width + STUB);
        let in_series = count == block.need;
        if in_series && count > 1 && units.len() as f64 * pitch + STUB > room {
            units = chosen.iter().map(|&kind| self.study.units_name(&[kind])).collect();
        }
        let (across, down) = if in_series { (units.len(), 1) } else { (1, units.len()) };
        let (mut sketch, width) = (Sketch::default(), across as f64 * pitch + STUB);
        sketch.text(
            self.names.of(&block.name),
            &block.name,
            (width / 2.0, LINE / 2.0 - 2.0),
            Label::Name,
        );
        let middle = |unit: usize| LINE + UNIT_HEIGHT / 2.0 + unit as f64 * UNIT_PITCH;
        let (first, last) = (middle(0), middle(down - 1));
        (0..down).for_each(|row| sketch.wire(&[(0.0, middle(row)), (width, middle(row))], INK));
        let (is_single, is_shared) =
            (self.notes.single_points.contains(&id), self.notes.shared.contains(&id));
        let paint = if is_single {
            Paint::SINGLE
        } else if is_shared {
            Paint::SHARED
        } else {
            Paint::WORKING
        };
        for (unit, text) in units.iter().enumerate() {
            let (x, y) = (STUB + (unit % across) as f64 * pitch, middle(unit / across));
            sketch.rectangle((x, y - UNIT_HEIGHT / 2.0), (self.unit_width, UNIT_HEIGHT), paint);
            sketch.text(self.boxes.of(text), text, (x + self.unit_width / 2.0, y), Label::Centred);
        }
        if down > 1 {
            [0.0, width].into_iter().for_each(|x| sketch.wire(&[(x, first), (x, last)], INK));
        }
        let voted = if block.votes_for(Some(self.function)) && block.outvotes(count) {
            ", voted"
        } else {
            ""
        };
        let lines = [
            (count > 1, format!("{} of {count}{voted}", block.need)),
            (is_single, "single point".into()),
            (is_shared, "shared".into()),
        ];
        let mut height = last + UNIT_HEIGHT / 2.0;
        let marks = lines.iter().filter(|(is_shown, _)| *is_shown).map(|(_, line)| line);
        for line in marks.chain(self.notes.remarks.get(&id).into_iter().flatten()) {
            sketch.label(line, (width / 2.0, height + LINE / 2.0 + 2.0), width, Label::Centred);
            height += LINE - 2.0;
        }
        let wire = first.midpoint(last);
        Piece { sketch, width, height: height + 2.0, entry: wire, exit: wire }
    }
}

/// A branch on a band of its own, so that its rows read as one.
fn lane(inner: Piece, name: &str) -> Piece {
    let (mut sketch, top) = (Sketch::default(), LINE + BAND);
    let (width, height) = (inner.width + 2.0 * BAND, top + inner.height + BAND);
    let (entry, exit) = (top + inner.entry, top + inner.exit);
    sketch.rectangle((0.0, 0.0), (width, height), Paint::BAND);
    sketch.label(name, (BAND, LINE / 2.0 + 1.0), inner.width, Label::After);
    sketch.wire(&[(0.0, entry), (BAND, entry)], INK);
    sketch.wire(&[(width - BAND, exit), (width, exit)], INK);
    sketch.place(&inner.sketch, (BAND, top));
    Piece { sketch, width, height, entry, exit }
}

/// The pieces one after another, in as many rows as `room` asks for.
fn series(pieces: Vec<Piece>, room: f64) -> Piece {
    let length: f64 = pieces.iter().map(|piece| piece.width + GAP).sum();
    if length - GAP <= room || pieces.len() == 1 {
        return row(&pieces);
    }
    // The narrowest rows that are no more in number than the widest, so that they come out even.
    let widest = wrapped(&pieces, room - 2.0 * STUB);
    let mut narrower =
        (10..20).map(|twentieths| wrapped(&pieces, room * f64::from(twentieths) / 20.0));
    let even = narrower.find(|rows| rows.len() <= widest.len()).unwrap_or(widest);
    let rows: Vec<Piece> = even.into_iter().map(row).collect();
    let width = rows.iter().map(|row| row.width).fold(0.0, f64::max) + 2.0 * STUB;
    let (mut sketch, mut top) = (Sketch::default(), 0.0);
    let mut wire = vec![(0.0, rows[0].entry)];
    let mut exit = 0.0;
    for row in &rows {
        if top > 0.0 {
            sketch.arrow(&[(width / 2.0 + 1.0, top - GAP), (width / 2.0, top - GAP)], SOFT_INK);
        }
        wire.extend([(0.0, top + row.entry), (STUB, top + row.entry)]);
        sketch.wire(&wire, if top > 0.0 { SOFT_INK } else { INK });
        sketch.place(&row.sketch, (STUB, top));
        exit = top + row.exit;
        let between = top + row.height + GAP;
        wire = vec![(STUB + row.width, exit), (width, exit), (width, between), (0.0, between)];
        top = between + GAP;
    }
    sketch.wire(&wire[..2], INK);
    Piece { sketch, width, height: top - 2.0 * GAP, entry: rows[0].entry, exit }
}

fn wrapped(pieces: &[Piece], room: f64) -> Vec<&[Piece]> {
    let (mut rows, mut start, mut used) = (Vec::new(), 0, 0.0);
    for (at, piece) in pieces.iter().enumerate() {
        if at > start && used + piece.width > room {
            rows.push(&pieces[start..at]);
            (start, used) = (at, 0.0);
        }
        used += piece.width + GAP;
    }
    rows.push(&pieces[start..]);
    rows
}

/// The pieces side by side, each entered at the level at which the one before is left.
fn row(pieces: &[Piece]) -> Piece {
    let (mut corners, mut next): (Vec<Point>, Point) = (Vec::new(), (0.0, 0.0));
    for piece in pieces {
        corners.push((next.0, next.1 - piece.entry));
        next = (next.0 + piece.width + GAP, next.1 - piece.entry + piece.exit);
    }
    let entry = -corners.iter().map(|corner| corner.1).fold(0.0, f64::min);
    let (mut sketch, mut height) = (Sketch::default(), 0.0);
    for (piece, (x, y)) in pieces.iter().zip(corners) {
        let top = y + entry;
        if x > 0.0 {
            sketch.wire(&[(x - GAP, top + piece.entry), (x, top + piece.entry)], INK);
        }
        sketch.place(&piece.sketch, (x, top));
        height = f64::max(height, top + piece.height);
    }
    Piece { sketch, width: next.0 - GAP, height, entry, exit: next.1 + entry }
}

/// The pieces above each other between two rails. `vote` is a label, and whether the gate masks.
fn parallel(pieces: Vec<Piece>, vote: Option<(String, bool)>) -> Piece {
    let rail = pieces.iter().map(|piece| piece.width).fold(0.0, f64::max) + 2.0 * STUB;
    let (mut sketch, mut top) = (Sketch::default(), 0.0);
    let (mut entries, mut exits) = (Vec::new(), Vec::new());
    for piece in &pieces {
        let (left, entry, exit) =
            (((rail - piece.width) / 2.0).round(), top + piece.entry, top + piece.exit);
        sketch.wire(&[(0.0, entry), (left, entry)], INK);
        sketch.wire(&[(left + piece.width, exit), (rail, exit)], INK);
        sketch.place(&piece.sketch, (left, top));
        entries.push(entry);
        exits.push(exit);
        top += piece.height + GAP;
    }
    let [entry, exit] = [(0.0, entries), (rail, exits)].map(|(x, levels)| {
        let (first, last) = (levels[0], levels[levels.len() - 1]);
        sketch.wire(&[(x, first), (x, last)], INK);
        first.midpoint(last).round()
    });
    let mut width = rail;
    if let Some((text, masks)) = vote {
        width += GAP + VOTE_WIDTH;
        let middle = width - VOTE_WIDTH / 2.0;
        sketch.wire(&[(rail, exit), (width, exit)], INK);
        let corner = (rail + GAP, exit - UNIT_HEIGHT / 2.0);
        sketch.rectangle(corner, (VOTE_WIDTH, UNIT_HEIGHT), Paint::PLAIN);
        sketch.label(&text, (middle, exit), VOTE_WIDTH, Label::Centred);
        if masks {
            sketch.label("voter", (middle, exit + UNIT_HEIGHT), VOTE_WIDTH, Label::Centred);
        }
    }
    Piece { sketch, width, height: top - GAP, entry, exit }
}
