//! Documents that are no file's text: those made from values, and those that a setting changes.

use super::document::Document;
use super::file::File;
use super::tree::{Addition, Entry, MOST_DEPTH, Mark, Tree, Value};
use crate::diagnostic::{Diagnostic, Error, Place, Result, suggest};
use crate::units::decimal::quoted;
use serde_json::Value as Json;
use std::path::Path;
use std::rc::Rc;

impl Document {
    /// A document of `value`, whose messages have no place.
    pub fn of(value: &Json) -> Self {
        let mark = added(Place::default(), false);
        let file = File {
            place: Place::default(),
            text: "".into(),
            folder: "".into(),
            roles: Default::default(),
            drafts: Default::default(),
            findings: Default::default(),
        };
        Self { tree: tree_of(value, &mark), file }
    }

    /// Puts the YAML `value` at `path`, whose steps are keys, or places in lists from 0.
    ///
    /// The keys under those of `naming` are the user's own names, which a path cannot make up on its
    /// way. Where it leads into something that the file only names, that is taken from `whole`.
    pub fn set(
        &mut self,
        path: &str,
        value: &str,
        naming: &[&str],
        whole: &dyn Fn() -> Result<Json>,
    ) -> Result<()> {
        let label = format!("--set {path}={value}");
        let place = Place::file(label.as_str());
        let refuse =
            |cause: &str, remedy: &str| Err(Diagnostic::new(cause, remedy).at(&place).into());
        if path.split('.').any(str::is_empty) || path.split('.').count() > MOST_DEPTH {
            return refuse("this is no path", "Join keys with points, as in parts.mcu.cost.");
        }
        if path.starts_with("x-") {
            return refuse(
                "an anchor's aliases do not follow a setting",
                "Set each place that uses it.",
            );
        }
        if value.trim().is_empty() {
            return refuse("the value is empty", "Give one, or `null` to remove the key.");
        }
        let mark = added(place.clone(), false);
        let new = marked(&Self::parse(value, &label, Path::new(""))?.tree, &mark);
        let setting = Setting { new, naming, whole, place };
        self.tree = setting.within(&self.tree, &mut Vec::new(), path)?;
        Ok(())
    }
}

struct Setting<'a> {
    new: Tree,
    naming: &'a [&'a str],
    whole: &'a dyn Fn() -> Result<Json>,
    place: Place,
}

impl Setting<'_> {
    /// `tree`, which `steps` lead to, with the new value at `rest` of the path.
    fn within(&self, tree: &Tree, steps: &mut Vec<String>, rest: &str) -> Result<Tree> {
        let value = match &tree.value {
            _ if rest.is_empty() => return Ok(self.new.clone()),
            Value::Empty | Value::Null => self.in_map(Vec::new(), steps, rest)?,
            Value::Map(entries) => self.in_map(entries.to_vec(), steps, rest)?,
            Value::List(items) => self.in_list(items.to_vec(), steps, rest)?,
            Value::Text(text) => {
                let named = at(&(self.whole)()?, steps)
                    .filter(|value| value.is_object() || value.is_array())
                    .cloned();
                let Some(named) = named else {
                    let cause = format!(
                        "{} holds the single value {}",
                        quoted(&steps.join(".")),
                        quoted(text)
                    );
                    return Err(
                        self.refusal(cause, "Set it whole, as in `{min: 1, max: 3}` or `[a, b]`.")
                    );
                };
                return self.within(
                    &tree_of(&named, &added(self.place.clone(), true)),
                    steps,
                    rest,
                );
            }
        };
        Ok(Tree { mark: tree.mark.clone(), value })
    }

    fn in_list(&self, mut items: Vec<Tree>, steps: &mut Vec<String>, rest: &str) -> Result<Value> {
        let (step, rest) = rest.split_once('.').unwrap_or((rest, ""));
        let Some(at) = step.parse::<usize>().ok().filter(|&at| at < items.len()) else {
            let cause = format!(
                "{} is a list of {}, and {} is no place in it",
                quoted(&steps.join(".")),
                items.len(),
                quoted(step)
            );
            return Err(self.refusal(cause, "Count its entries from 0, or set it whole."));
        };
        steps.push(step.into());
        items[at] = self.within(&items[at], steps, rest)?;
        Ok(Value::List(items.into()))
    }

    fn in_map(
        &self,
        mut entries: Vec<Entry>,
        steps: &mut Vec<String>,
        rest: &str,
    ) -> Result<Value> {
        let known = first_key(entries.iter().map(|entry| &*entry.key), rest);
        let index = match entries.iter().position(|entry| Some(&*entry.key) == known) {
            Some(index) => index,
            None => {
                entries.push(self.missing(steps, rest)?);
                entries.len() - 1
            }
        };
        let entry = &mut entries[index];
        let rest = rest.get(entry.key.len() + 1..).unwrap_or_default();
        steps.push(entry.key.to_string());
        entry.value = self.within(&entry.value, steps, rest)?;
        if rest.is_empty() {
            entry.mark = self.new.mark.clone();
        }
        Ok(Value::Map(entries.into()))
    }

    /// The entry for the first key of `rest`, which the file lacks.
    fn missing(&self, steps: &[String], rest: &str) -> Result<Entry> {
        let (first, is_on_the_way) =
            rest.split_once('.').map_or((rest, false), |(first, _)| (first, true));
        if !is_on_the_way || !steps.last().is_some_and(|last| self.naming.contains(&last.as_str()))
        {
            let mark = self.new.mark.clone();
            return Ok(Entry {
                key: first.into(),
                mark: mark.clone(),
                value: Tree { mark, value: Value::Empty },
            });
        }
        let whole = (self.whole)()?;
        let named = at(&whole, steps).and_then(Json::as_object);
        let names = || named.into_iter().flat_map(|named| named.keys().map(String::as_str));
        let Some((key, named)) = first_key(names(), rest).zip(named) else {
            let cause =
                format!("the study has no {} under {}", quoted(first), quoted(&steps.join(".")));
            return Err(self.refusal(cause, suggest(first, names())));
        };
        let mark = added(self.place.clone(), true);
        Ok(Entry { key: key.into(), value: tree_of(&named[key], &mark), mark })
    }

    fn refusal(&self, cause: String, remedy: impl Into<String>) -> Error {
        Diagnostic::new(cause, remedy).at(&self.place).into()
    }
}

/// The longest of `keys` that `path` starts with, since a name may have points of its own.
fn first_key<'k>(keys: impl Iterator<Item = &'k str>, path: &str) -> Option<&'k str> {
    let starts = |key: &&str| {
        path.strip_prefix(key).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    keys.filter(starts).max_by_key(|key| key.len())
}

fn at<'v>(value: &'v Json, steps: &[String]) -> Option<&'v Json> {
    steps.iter().try_fold(value, |value, step| {
        value.get(step).or_else(|| value.get(step.parse::<usize>().ok()?))
    })
}

fn added(place: Place, is_written_out: bool) -> Mark {
    Mark::Added(Rc::new(Addition { place, is_written_out }))
}

/// Keys that hold nothing are left out.
fn tree_of(value: &Json, mark: &Mark) -> Tree {
    let entry = |(key, value): (&String, &Json)| Entry {
        key: key.as_str().into(),
        mark: mark.clone(),
        value: tree_of(value, mark),
    };
    let holds = |(_, value): &(&String, &Json)| {
        !value.is_null() && value.as_object().is_none_or(|map| !map.is_empty())
    };
    let value = match value {
        Json::Null => Value::Null,
        Json::String(text) => Value::Text(text.as_str().into()),
        Json::Bool(_) | Json::Number(_) => Value::Text(value.to_string().into()),
        Json::Array(items) => Value::List(items.iter().map(|item| tree_of(item, mark)).collect()),
        Json::Object(entries) => Value::Map(entries.iter().filter(holds).map(entry).collect()),
    };
    Tree { mark: mark.clone(), value }
}

fn marked(tree: &Tree, mark: &Mark) -> Tree {
    let entry = |entry: &Entry| Entry {
        key: entry.key.clone(),
        mark: mark.clone(),
        value: marked(&entry.value, mark),
    };
    let value = match &tree.value {
        Value::List(items) => Value::List(items.iter().map(|item| marked(item, mark)).collect()),
        Value::Map(entries) => Value::Map(entries.iter().map(entry).collect()),
        Value::Empty | Value::Null | Value::Text(_) => tree.value.clone(),
    };
    Tree { mark: mark.clone(), value }
}
