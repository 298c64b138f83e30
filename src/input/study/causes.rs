//! A study's `common_causes`.

use super::block::{self, Blocks};
use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use crate::study::{BlockId, CommonCause, Failure, Study};
use crate::units::Probability;
use crate::units::decimal::quoted;
use crate::yaml::Node;
use serde_json::{Value, json};

const MOST_CAUSES: usize = 1000;

const KEYS: Keys<CommonCause> = keys!(CommonCause {
    of => list(name("A block that it strikes, or `network`."));
    share => share("Its rate, as a share of the highest among its members' units.");
    coverage: PROBABILITY => "The share of its strikes that are noticed. Default: 0.";
} others { name, members, share });

pub fn schema() -> Value {
    named(object(KEYS.schema(), &["of", "share"]))
}

fn bare(name: &str) -> CommonCause {
    CommonCause { name: name.into(), members: Vec::new(), share: 0.0, coverage: Probability::ZERO }
}

/// `study` has its parts.
pub fn read_all(section: Node, blocks: &Blocks, study: &Study) -> Vec<CommonCause> {
    let nodes = section.entries().unwrap_or_default();
    if nodes.len() > MOST_CAUSES {
        section.error(format!("there are over {MOST_CAUSES} common causes"), "Merge some.");
        return Vec::new();
    }
    nodes.into_iter().filter_map(|node| read(node, blocks, study)).collect()
}

fn read(node: Node, blocks: &Blocks, study: &Study) -> Option<CommonCause> {
    if blocks.contains_key(node.key()) {
        return node
            .fail(format!("{} names both a cause and a block", node.title()), "Rename one.");
    }
    let fields = node.fields(KEYS.names)?;
    let (share, list) = (fields.need("share").and_then(SHARE.read), fields.need("of")?);
    let mut members = Vec::new();
    list.list(|name| {
        let id = member(name, blocks, study)?;
        if members.contains(&id) {
            return name.fail(format!("{} is listed twice", quoted(name.text()?)), "Remove one.");
        }
        members.push(id);
        Some(())
    })?;
    if members.len() < 2 {
        let remedy = "Name the other blocks that it strikes. For the units of one block, give that a `common_cause`.";
        return list.fail(format!("the cause {} has only one block", node.title()), remedy);
    }
    members.sort_unstable();
    Some(CommonCause { members, share: share?, ..KEYS.read(fields, bare(node.key())) })
}

fn member(name: Node, blocks: &Blocks, study: &Study) -> Option<BlockId> {
    let id = block::find(name, blocks)?;
    let block = blocks[id].as_ref()?;
    let wears_out = block
        .candidates
        .iter()
        .any(|&variant| matches!(study.part(variant).failure, Failure::Weibull { .. }));
    if wears_out || block.chain.is_some() {
        let what = if wears_out { "a `weibull` part" } else { "its own `chain`" };
        let cause =
            format!("{} has {what}, and so cannot be in a common cause", quoted(&block.name));
        return name.refuse(
            cause,
            "Give what it shares a block of its own, which the function needs too.",
        );
    }
    Some(id)
}

pub fn write(study: &Study) -> Value {
    mapping(study.common_causes.iter().map(|cause| {
        let members = Vec::from_iter(cause.members.iter().map(|&block| &study.blocks[block].name));
        (&cause.name, KEYS.write(cause, &bare(""), json!({"of": members, "share": cause.share})))
    }))
}
